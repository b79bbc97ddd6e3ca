// What the console does with the API, without a browser.

export async function signIn(url: string, token: string) {
  const response = await fetch(`${url}/api/v1/session`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
  });
  const setCookie = response.headers.get('set-cookie')!;
  const [cookie, { csrfToken: csrf }] = [setCookie.split(';')[0], await response.json()];
  const call = (method: string, path: string, signal?: AbortSignal, at = url) =>
    fetch(`${at}/api/v1${path}`, { method, signal, headers: { cookie, 'x-csrf-token': csrf } });
  return { cookie, csrf, setCookie, call };
}

export function eventsOf(response: Response) {
  const topics: string[] = [];
  const read = async () => {
    for await (const text of response.body!.pipeThrough(new TextDecoderStream()))
      for (const [, data] of text.matchAll(/^data: (.*)$/gm)) topics.push(...JSON.parse(data).topics);
  };
  const ended = read();
  ended.catch(() => {});
  return { topics, ended };
}
