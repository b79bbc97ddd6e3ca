import { expect, test } from 'vitest';
import { testController } from '../../test/fleet/support/controller.js';

test('a path that cannot be read, and a body of countless values, get errors of the usual shape', async () => {
  const { call } = await testController();
  const refusal = (status: number, code: string) => ({
    status,
    body: { error: { code, message: expect.any(String) } },
  });
  expect(await call('GET', '/firewalls/100%')).toEqual(refusal(400, 'bad-request'));
  expect(await call('GET', `/firewalls/${'a'.repeat(9001)}`)).toEqual(refusal(414, 'uri-too-long'));
  expect(await call('GET', `/firewalls?after=${'a'.repeat(17_000)}`)).toEqual(
    refusal(431, 'request-header-fields-too-large'),
  );
  expect(await call('POST', '/plans', `[${'[],'.repeat(100_001)}0]`)).toEqual(refusal(413, 'payload-too-large'));
});
