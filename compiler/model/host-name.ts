export function isHostName(text: string): boolean {
  return /^(?=.{1,253}$)\w[\w-]*(\.[\w-]+)*\.?$/.test(text);
}
