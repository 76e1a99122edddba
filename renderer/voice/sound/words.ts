import { defineWords } from '../../i18n/words'

export const t = defineWords('sound', {
  microphone_denied:
    'Parlor is not allowed to use the microphone. Allow it in your system’s privacy settings, then try again.',
  microphone_blocked:
    'This browser does not let Parlor use the microphone. Allow it in the site settings beside the address, then try again.',
  camera_blocked:
    'This browser does not let Parlor use the camera. Allow it in the site settings beside the address, then try again.',
  microphone_missing: 'No microphone was found. Plug one in, then try again.',
  microphone_busy:
    'The microphone could not be started. Close any other app that is using it, then try again.',
  camera_denied:
    'Parlor is not allowed to use the camera. Allow it in your system’s privacy settings, then try again.',
  camera_missing: 'No camera was found. Plug one in, then try again.',
  camera_busy:
    'The camera could not be started. Close any other app that is using it, then try again.',
  strong_failed: 'Strong noise suppression could not start, so the standard one is in use.',
  volume_of: 'Volume of {name}',
  share_screen: 'Share your screen',
  finding_screens: 'Looking for screens and windows…',
  screens: 'Screens',
  windows: 'Windows',
  nothing_to_share: 'Your system offers nothing to share. Check its screen recording settings.',
  share_failed: 'That could not be shared. It may have been closed: choose another.',
  video: 'Video',
  microphone: 'Microphone',
  speaker: 'Speaker',
  camera: 'Camera',
  system_default: 'System default',
  none_found: 'None found',
  unplugged: 'Unplugged (the default is in use)',
  numbered_device: '{name} ({number})',
  level: 'Microphone level',
  try_again: 'Try again',
  test_microphone: 'Hear yourself',
  stop_test: 'Stop listening',
  test_speaker: 'Test speaker',
  speaker_failed: 'Nothing could be played. Plug in a speaker or choose another.',
  talk_mode: 'Send my voice',
  activity: 'When I speak',
  push: 'Push to talk',
  automatic: 'Automatic sensitivity',
  automatic_hint: 'Turn this off to set a mark on the meter. Only what is louder is sent.',
  threshold: 'Send above this level',
  decibels: '{level} dB',
  push_key: 'Push-to-talk key',
  no_key: 'None yet, so nobody can hear you',
  choose_key: 'Choose key',
  press_key: 'Press a key or a spare mouse button. Escape cancels.',
  key_needed: 'Nobody can hear you until you choose a push-to-talk key in Settings, under Voice.',
  reach_wayland:
    'Wayland shows an app no keys but its own, so push to talk works only while Parlor has the focus, and only with the keyboard.',
  reach_permission:
    'Push to talk works only while Parlor has the focus. To use it in other apps, allow Parlor under Accessibility in your system’s privacy settings.',
  reach_unavailable:
    'Parlor cannot watch for your key in other apps on this computer, so push to talk works only while Parlor has the focus.',
  processing: 'Processing',
  suppression: 'Noise suppression',
  suppression_off: 'Off',
  suppression_standard: 'Standard',
  suppression_strong: 'Strong (RNNoise)',
  echo: 'Echo cancellation',
  echo_hint: 'Keeps others from hearing themselves through your speakers.',
  privacy: 'Privacy',
  hide_address: 'Hide my address',
  hide_address_hint:
    'From your next call on, sound goes through the server, so others never learn your IP address. It adds a little delay.',
})
