/** What pf cannot say, and users' text in what it can. */
import { describe, expect, test } from 'vitest';
import { fromEditor, SYSTEMS } from './support.js';

describe.each(SYSTEMS)('on %s', (os) => {
  test.each([
    [{ when: '<Interval from_hour="9" to_hour="17"/>' }, /rule 0: pf cannot match the time/],
    [{ src: 'mac:02:00:00:00:00:01' }, /rule 0: pf cannot match a MAC address/],
    [{ srv: '<IPService protocol_num="0" lsrr="True"/>' }, /rule 0: pf cannot match an IP option/],
    [{ srv: '<IPService protocol_num="0" dscp="BE"/>' }, /rule 0: pf cannot match a TOS or DSCP of 0/],
    [{ srv: 'custom:-m recent' }, /no code for pf/],
    [
      {
        srv: '<CustomService><CustomServiceCommand platform="pf">flags S/SA&#10;pass all</CustomServiceCommand></CustomService>',
      },
      /part of one line/,
    ],
    [{ srv: 'icmp/255', action: 'Deny' }, /rule 0: pf cannot match an ICMP type or code of 255/],
    [{ action: 'Pipe' }, /rule 0: pf cannot hand/],
    [{ action: 'Custom', options: { custom_str: 'pass' } }, /rule 0: on pf, a custom action is/],
    [{ options: { classification: true, pf_classify_str: 'a"b' } }, /cannot be the name of a queue/],
    [{ options: { pf_max_src_conn: '5) pass' } }, /pf_max_src_conn .* is not a number/],
  ])('%j is refused', (rule, message) =>
    expect(fromEditor(os, { policy: [rule] }).errors).toEqual([expect.stringMatching(message)]),
  );

  test('names and comments stay text', () => {
    const nasty = `x" $(id) \\\npass all\\`;
    const { send, text } = fromEditor(os, {
      policy: [
        { branch: nasty, comment: `${'y'.repeat(300)}\\` },
        { action: 'Deny', srv: 'tcp/80', comment: 'ends\\' },
        { comment: nasty },
      ],
      branches: { [nasty]: [{ srv: 'tcp/22' }] },
    });
    expect(send().verdict).toBe('drop');
    expect(text.replace(/#.*/g, '')).not.toContain('$');
    expect(fromEditor(os, { interfaces: { match: '10.0.0.1/8' }, policy: [{ itf: 'match' }] }).errors).toEqual([
      expect.stringMatching(/cannot be the name of an interface/),
    ]);
  });
});

test('custom code goes where the grammar has a place for it', () => {
  const custom = (code, protocol = 'any') =>
    `<CustomService protocol="${protocol}"><CustomServiceCommand platform="pf">${code}</CustomServiceCommand></CustomService>`;
  const policy = [{ srv: custom('proto tcp flags S/SA'), dst: '10.2.0.1' }, { srv: custom('user 7', '{tcp udp}') }];
  const { text } = fromEditor('freebsd', { policy });
  expect(text).toContain('inet proto tcp from any to 10.2.0.1 flags S/SA keep state');
  expect(text).toContain('inet proto { tcp, udp } all flags any user 7 keep state');
  expect(fromEditor('freebsd', { policy: [{ srv: custom('user 7', 'xyz') }] }).errors).toEqual([
    expect.stringMatching(/unknown protocol/),
  ]);
});

test("the other family's ICMP is left out, with a warning", () => {
  const { text, warnings } = fromEditor('openbsd', { ipv6: true, policy: [{ srv: ['ip/1', 'ip/47'] }] });
  expect(text).toMatch(/inet proto \{ icmp, 47 \}[^]*inet6 proto 47/);
  expect(warnings).toEqual([expect.stringMatching(/rule 0: .* ICMP in IPv6/)]);
});
