const patienceMs = 15_000;

/** An answer from the server that is not a success. Any other failure means that no answer came. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    reason: string,
  ) {
    super(reason);
  }
}

export type Query = Record<string, string | readonly string[] | undefined>;

export function withQuery(path: string, query: Query): string {
  const pairs = Object.entries(query).flatMap(([key, values]) => [values ?? []].flat().map((value) => [key, value]));
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs).toString().replaceAll("+", "%20")}` : path;
}

async function request<T>(path: string, options: RequestInit): Promise<T> {
  const response = await fetch(`api/${path}`, { ...options, signal: AbortSignal.timeout(patienceMs) });
  if (!response.ok) {
    const body = (await response.json().catch(() => ({}))) as { error?: string };
    throw new Refusal(response.status, body.error ?? response.statusText);
  }
  return (await response.json()) as T;
}

export function get<T>(path: string): Promise<T> {
  return request(path, { cache: "no-store" });
}

export function post<T>(path: string, body: object): Promise<T> {
  return request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
}

export function reasonOf(failure: unknown): string {
  return failure instanceof Refusal ? failure.message : "The PLC does not answer.";
}
