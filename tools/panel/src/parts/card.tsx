import type { ComponentChildren } from "preact";
import { capitalised } from "../text/format";

interface CardProps {
  title: string;
  /** Stands beside the title. */
  aside?: ComponentChildren;
  children?: ComponentChildren;
}

export function Card({ title, aside, children }: CardProps) {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

/** Stands in for what has not come, or cannot. */
export function Placeholder({ text }: { text?: string }) {
  return <p class="placeholder">{capitalised(text ?? "Loading…")}</p>;
}

interface PickerProps {
  label: string;
  value: string;
  options: { value: string; text: string }[];
  pick: (value: string) => void;
}

export function Picker({ label, value, options, pick }: PickerProps) {
  return (
    <select aria-label={label} value={value} onChange={(event) => pick(event.currentTarget.value)}>
      {!options.some((option) => option.value === value) && <option value={value}>{value}</option>}
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.text}
        </option>
      ))}
    </select>
  );
}
