export type Labels = Readonly<Record<string, string>>;

/** `canary` asks for a label whatever its value, `site=ams` for a value, and `site=ams,canary` for both. */
export function hasLabels(labels: Labels, selector: string | undefined): boolean {
  return (selector?.split(',') ?? []).every((term) => {
    const [, name = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(term) ?? [];
    return Object.hasOwn(labels, name.trim()) && (value === undefined || labels[name.trim()] === value.trim());
  });
}

export function storedLabels(json: string | null): Labels {
  return JSON.parse(json ?? '{}') as Labels;
}
