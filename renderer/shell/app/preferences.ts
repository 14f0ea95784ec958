import { create } from 'zustand';
import { session } from './connection';

/** The user's choices that hold for every trace. They come from a file, so validate what you read. */
export const usePreferences = create<Record<string, unknown>>(() => ({}));

export function setPreference(key: string, value: unknown): void {
  usePreferences.setState({ [key]: value });
  void session.setPreference(key, value);
}
