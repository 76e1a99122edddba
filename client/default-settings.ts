import type { Settings } from './bridge'

export const defaultSettings: Settings = {
  theme: 'system',
  notifications: 'all',
  notification_text: true,
  spell_check: true,
  close_to_tray: true,
  start_at_login: false,
  automatic_updates: true,
  microphone_id: null,
  speaker_id: null,
  camera_id: null,
  talk_mode: 'activity',
  activation_level: null,
  push_key: null,
  echo_cancellation: true,
  noise_suppression: 'standard',
  hide_address: false,
}
