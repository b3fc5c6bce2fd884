// The one WebSocket, and the values that it brings. A component that reads one is drawn again when it changes.

import { batch, signal, type Signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { get, post } from "./http";
import type { LoopValues, Message, Session, Status, Value } from "./types";

const silenceMs = 2500;
const retryMs = 1000;
const mostPoints = 5000;

/** Undefined until the server has sent the point. */
export type Reading = Value | undefined;

export const session = signal<Session>();
export const connection = signal<"opening" | "live" | "lost">("opening");
export const epoch = signal<string>();
export const status = signal<Status>();
export const loopValues = signal<LoopValues[]>();
/** The PLC's time at the latest values. */
export const clock = signal<number>();

const readings = new Map<string, Signal<Reading>>();
const watchers = new Set<{ points: readonly string[]; loops: boolean }>();
let subscribed = new Set<string>();
let socket: WebSocket | undefined;
let nextAttempt: number | undefined;
let nextSubscription: number | undefined;

function readingOf(point: string): Signal<Reading> {
  const reading = readings.get(point) ?? signal<Reading>();
  readings.set(point, reading);
  return reading;
}

/** The present value of a point that some component watches. */
export function read(point: string | null | undefined): Reading {
  return point == null ? undefined : readingOf(point).value;
}

function subscribe(): void {
  const wanted = new Set([...new Set([...watchers].flatMap((watcher) => watcher.points))].slice(0, mostPoints));
  const loops = [...watchers].some((watcher) => watcher.loops);
  // What is no longer sent must not be taken for live when it is next shown.
  for (const point of subscribed) {
    if (!wanted.has(point)) readingOf(point).value = undefined;
  }
  if (!loops) loopValues.value = undefined;
  subscribed = wanted;
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify({ points: [...wanted], status: true, loops }));
}

function subscribeSoon(): void {
  clearTimeout(nextSubscription);
  nextSubscription = setTimeout(subscribe, 20);
}

/** Keeps these points, and with `loops` the values of every loop, live for as long as the component is shown. */
export function useLive(points: readonly (string | null | undefined)[], loops = false): void {
  const names = JSON.stringify(points.filter((point) => point != null));
  useEffect(() => {
    const watcher = { points: JSON.parse(names) as string[], loops };
    watchers.add(watcher);
    subscribeSoon();
    return () => {
      watchers.delete(watcher);
      subscribeSoon();
    };
  }, [names, loops]);
}

function receive(message: Message): void {
  switch (message.type) {
    case "hello":
      epoch.value = message.epoch;
      break;
    case "values":
      for (const [point, value] of Object.entries(message.values)) {
        if (subscribed.has(point)) readingOf(point).value = value;
      }
      clock.value = message.time;
      connection.value = "live";
      break;
    case "status":
      status.value = message;
      break;
    case "loops":
      loopValues.value = message.loops;
      break;
    case "session":
      session.value = message;
      break;
    case "error":
      console.error(message.error);
  }
}

function hangUp(): void {
  clearTimeout(nextAttempt);
  if (socket) {
    socket.onopen = socket.onmessage = socket.onclose = null;
    socket.close();
    socket = undefined;
  }
}

function lose(): void {
  hangUp();
  connection.value = "lost";
  nextAttempt = setTimeout(() => void connect(), retryMs);
}

function expectMessageWithin(milliseconds: number): void {
  clearTimeout(nextAttempt);
  nextAttempt = setTimeout(lose, milliseconds);
}

function begin(current: Session): void {
  hangUp();
  session.value = current;
  if (!current.may_view) {
    connection.value = "opening";
    status.value = clock.value = undefined;
    return;
  }
  socket = new WebSocket(new URL("api/live", location.href).href.replace(/^http/, "ws"));
  socket.onopen = subscribe;
  socket.onclose = lose;
  socket.onmessage = (event: MessageEvent<string>) => {
    expectMessageWithin(silenceMs);
    batch(() => receive(JSON.parse(event.data) as Message));
  };
  expectMessageWithin(2 * silenceMs);
}

/** Connects, and does so again whenever the connection is lost. */
export async function connect(): Promise<void> {
  await get<Session>("session").then(begin, lose);
}

export async function logIn(user: string, password: string): Promise<void> {
  begin(await post<Session>("login", { user, password }));
}

export async function logOut(): Promise<void> {
  await post("logout", {}).then(connect, lose);
}
