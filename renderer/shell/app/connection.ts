import { type BirpcReturn, createBirpc } from 'birpc';
import { create } from 'zustand';
import {
  type Channel,
  type Greeting,
  type SessionFunctions,
  type SessionState,
  TRACE_CLOSED,
  type WindowFunctions,
} from '../../../core/base/protocol/app';
import type { Remote } from '../../../core/base/protocol/queries';

let rpc: BirpcReturn<SessionFunctions, WindowFunctions>;
const listeners = new Map<string, Set<(event: unknown) => void>>();

/** An object whose every method goes through `call`. */
export function remote<Functions>(call: (name: string, values: unknown[]) => Promise<unknown>): Remote<Functions> {
  const method = (name: string | symbol): unknown =>
    // Without this, awaiting or inspecting the object would make calls.
    typeof name === 'symbol' || name === 'then' ? undefined : (...values: unknown[]) => call(name, values);
  return new Proxy({}, { get: (_, name) => method(name) }) as Remote<Functions>;
}

export const session: Remote<SessionFunctions> = remote((name, values) => rpc.$callRaw({ method: name, args: values }));

/** The session's state as it last told it. To draw a trace, use `useTrace`. */
export const useSession = create<SessionState>(() => ({}));

/** What the host said on connecting. It is replaced on each reconnection. */
export const useHost = create<Omit<Greeting, 'state'>>(() => ({
  version: '',
  services: [],
  preferences: {},
  demoPath: '',
}));

/** A service of the session or its host, by its name there. */
export function service<Functions>(name: string): Remote<Functions> {
  return remote((method, values) => session.call(name, method, values));
}

export function hasService(name: string): boolean {
  return useHost.getState().services.includes(name);
}

/** Listens to what a service emits, until the returned function is called. */
export function onServiceEvent<Event>(name: string, listener: (event: Event) => void): () => void {
  const take = listener as (event: unknown) => void;
  listeners.set(name, (listeners.get(name) ?? new Set<typeof take>()).add(take));
  return () => void listeners.get(name)?.delete(take);
}

export async function connect(channel: Channel): Promise<void> {
  rpc?.$close(new Error(TRACE_CLOSED));
  rpc = createBirpc<SessionFunctions, WindowFunctions>(
    {
      stateChanged: (state) => useSession.setState(state, true),
      serviceEvent: (name, event) => listeners.get(name)?.forEach((take) => take(event)),
    },
    { post: (message) => channel.post(message), on: (take) => channel.on(take), timeout: -1 },
  );
  const { state, ...host } = await session.hello();
  useHost.setState(host);
  useSession.setState(state, true);
}
