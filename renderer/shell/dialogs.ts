import { shallowRef } from 'vue'

export type DialogName =
  | 'invite'
  | 'new_channel'
  | 'browse_channels'
  | 'channel_settings'
  | 'new_direct_message'
  | 'new_group'
  | 'switcher'
  | 'people'
  | 'server_settings'
  | 'settings'
  | 'profile'
  | 'account'
  | 'voice'
  | 'updates'
  | 'hosting'

export const dialog = shallowRef<DialogName | null>(null)

export function showDialog(name: DialogName): void {
  dialog.value = name
}

export function closeDialog(): void {
  dialog.value = null
}
