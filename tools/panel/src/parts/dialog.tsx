import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Question {
  id: number;
  title: string;
  body: ComponentChildren;
  cancel: () => void;
}

const question = signal<Question>();
let questions = 0;

/** Shows a modal dialog, and gives its answer: undefined if it was cancelled. */
export function ask<T>(title: string, body: (answer: (value?: T) => void) => ComponentChildren) {
  question.value?.cancel();
  return new Promise<T | undefined>((resolve) => {
    const id = ++questions;
    const answer = (value?: T) => {
      if (question.value?.id === id) question.value = undefined;
      resolve(value);
    };
    question.value = { id, title, body: body(answer), cancel: () => answer() };
  });
}

function Modal({ title, body, cancel }: Question) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={cancel}>
      <h2>{title}</h2>
      {body}
    </dialog>
  );
}

export function Dialogs() {
  return question.value ? <Modal key={question.value.id} {...question.value} /> : null;
}

export function Problem({ children }: { children: ComponentChildren }) {
  return children ? (
    <p class="problem" role="alert">
      {children}
    </p>
  ) : null;
}
