/** pf's own options of a firewall or a rule, under the names that Firewall Builder gives them. */
import { PolicyError, type SourcePosition } from '../../diagnostic.js';
import type { PlatformOptions } from '../../model/firewall.js';

export class NativeOptions {
  private readonly asked = new Set<string>();

  constructor(
    private readonly values: PlatformOptions = {},
    private readonly at: SourcePosition,
    private readonly subject: string,
  ) {}

  text(name: string): string {
    this.asked.add(name);
    const text = (Object.hasOwn(this.values, name) ? this.values[name] : undefined)?.trim() ?? '';
    return /^(none|-1)$/i.test(text) ? '' : text;
  }

  refuse(name: string, expected: string): PolicyError {
    return new PolicyError(this.at, `${this.subject}: ${name} "${this.text(name)}" is not ${expected}`);
  }

  flag(name: string): boolean {
    if (!/^(true|yes|on|1|false|no|off|0|)$/i.test(this.text(name))) throw this.refuse(name, 'true or false');
    return /^(true|yes|on|1)$/i.test(this.text(name));
  }

  /** Nothing if it is absent or 0. */
  number(name: string, max = 0xffffffff): number | undefined {
    const text = this.text(name);
    if (!/^\d*$/.test(text) || Number(text) > max) throw this.refuse(name, `a number from 0 to ${max}`);
    return Number(text) || undefined;
  }

  /** The editor keeps a number whose switch is off. Elsewhere the number alone is enough. */
  switched(name: string, toggle: string, needsSwitch: boolean, max?: number): number | undefined {
    const isOn = this.flag(toggle) || (!needsSwitch && this.text(toggle) === '');
    return isOn ? this.number(name, max) : void this.text(name);
  }

  choice(name: string, choices: readonly string[]): string | undefined {
    const text = this.text(name).toLowerCase().replaceAll('_', '-');
    if (text !== '' && !choices.includes(text)) throw this.refuse(name, `one of ${choices.join(', ')}`);
    return text || undefined;
  }

  /** Those that are set and that nothing has asked for. */
  get unused(): string[] {
    return Object.keys(this.values).filter(
      (name) => !this.asked.has(name) && !/^(false|no|off|0|none|-1|)$/i.test(this.values[name] ?? ''),
    );
  }
}
