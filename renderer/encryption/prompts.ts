import { shallowRef } from 'vue'

export type Topic =
  | { name: 'waiting' | 'recover' | 'reset' | 'recovery_key' }
  | { name: 'conversation'; channel_id: string }
  | { name: 'safety_number'; user_id: string }
  | { name: 'request'; device_id: string }
  | { name: 'last_device'; verb: string; proceed: () => void }

export type Prompt = Topic & { account_id: string }

/** The open dialogs, topmost last: one leads to another, and closing that leads back. */
export const prompts = shallowRef<Prompt[]>([])

export function openPrompt(account_id: string, topic: Topic): void {
  const others = prompts.value.filter(({ name }) => name !== topic.name)
  prompts.value = [...others, { ...topic, account_id }]
}

export function closePrompt(prompt: Prompt): void {
  prompts.value = prompts.value.filter((one) => one !== prompt)
}
