import { LoaderCircle, Search, X } from 'lucide-react';
import { useId, type ButtonHTMLAttributes, type InputHTMLAttributes, type ReactNode, type SubmitEvent } from 'react';
import { whole } from './format.js';
import { setParams, useParams } from './links.js';

export type Choice = readonly [value: string, label: string, count?: number];

/** In seconds. */
export const LIFETIMES: Choice[] = [
  ['3600', 'An hour'],
  ['86400', 'A day'],
  ['604800', 'A week'],
];

interface ChoiceProps {
  readonly label: string;
  readonly value: string;
  readonly choices: readonly Choice[];
  readonly onChange: (value: string) => void;
}

/** The page's search, which is kept in its address. `/` goes to it. */
export function SearchBox({ label }: { label: string }): ReactNode {
  const { q = '' } = useParams();
  return (
    <label className="search">
      <Search />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={q}
        onChange={({ target }) => setParams({ q: target.value })}
      />
      <kbd aria-hidden>/</kbd>
    </label>
  );
}

function Options({ choices }: { choices: readonly Choice[] }): ReactNode {
  return choices.map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

/** A value from a link is shown even if it is no longer among the choices. */
export function Select({ label, value, choices, onChange }: ChoiceProps): ReactNode {
  return (
    <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value)}>
      <Options choices={choices.some(([each]) => each === value) ? choices : [[value, value], ...choices]} />
    </select>
  );
}

export function Switch({ label, value, choices, onChange, as = 'segments' }: ChoiceProps & { as?: string }): ReactNode {
  return (
    <div className={as} role="group" aria-label={label}>
      {choices.map(([each, text, count]) => (
        <button key={each} type="button" aria-pressed={each === value} onClick={() => onChange(each)}>
          {text}
          {count !== undefined && <span className="count">{whole(count)}</span>}
        </button>
      ))}
    </div>
  );
}

export function Tabs(props: ChoiceProps): ReactNode {
  return <Switch {...props} as="tabs" />;
}

export function Button({
  busy,
  children,
  ...rest
}: ButtonHTMLAttributes<HTMLButtonElement> & { busy?: boolean }): ReactNode {
  return (
    <button type="button" {...rest} disabled={rest.disabled || busy} aria-busy={busy}>
      {busy && <LoaderCircle className="spin" />}
      {children}
    </button>
  );
}

/** A filter that is in force. */
export function Filter({ name, onRemove }: { name: string; onRemove: () => void }): ReactNode {
  return (
    <button type="button" className="filter" aria-label={`Remove the filter ${name}`} onClick={onRemove}>
      <span className="clip">{name}</span> <X />
    </button>
  );
}

interface FieldProps extends InputHTMLAttributes<HTMLInputElement & HTMLSelectElement> {
  readonly label: string;
  readonly hint?: string;
  readonly choices?: readonly Choice[];
  readonly suggestions?: readonly string[];
}

export function Field({ label, hint, choices, suggestions, className = '', ...rest }: FieldProps): ReactNode {
  const id = useId();
  const common = { id, 'aria-describedby': hint && `${id}-hint`, ...rest };
  return (
    <div className={`field ${className}`}>
      <label htmlFor={id}>{label}</label>
      {choices ? (
        <select {...common}>
          <Options choices={choices} />
        </select>
      ) : (
        <input
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          list={suggestions && `${id}-list`}
          {...common}
        />
      )}
      {suggestions && (
        <datalist id={`${id}-list`}>
          <Options choices={suggestions.map((each) => [each, each])} />
        </datalist>
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export type Values = Readonly<Partial<Record<string, string>>>;

/** Gives its fields by name, trimmed, and without the empty ones. */
export function Form(props: {
  className?: string;
  onSubmit: (values: Values) => void;
  children: ReactNode;
}): ReactNode {
  const submit = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const texts = [...new FormData(event.currentTarget)].map(([name, value]) => [name, (value as string).trim()]);
    props.onSubmit(Object.fromEntries(texts.filter(([, value]) => value !== '')) as Values);
  };
  return (
    <form className={props.className ?? 'stack'} onSubmit={submit}>
      {props.children}
    </form>
  );
}
