import { defineWords } from '../i18n/words'

export const t = defineWords('encryption', {
  encryption: 'Encryption',
  encrypted: 'End-to-end encrypted',
  plain: 'Not encrypted',
  cancel: 'Cancel',
  done: 'Done',
  hide: 'Hide this notice',
  learn_more: 'Learn more',

  only_members: 'Only the people in this conversation can read it. The server cannot.',
  intro_encrypted:
    'Messages here are end-to-end encrypted. Only the people in this conversation can read them.',
  intro_switched: 'Newer messages here are end-to-end encrypted. The first ones are not.',
  intro_plain: 'Messages here are not end-to-end encrypted. Whoever runs the server can read them.',
  began: 'End-to-end encrypted from here on',
  covered:
    'Messages, files, reactions and polls can be read only by the people in this conversation, on devices that they approved.',
  not_covered:
    'The server still sees who is here, who writes when and how much, and a group’s name and picture.',
  before_plain: 'What was written before encryption was turned on stays readable by the server.',
  server_reads: 'Whoever runs {server} can read what is written here.',
  server_old: 'This server needs an update before it can carry encrypted conversations.',
  keyless: '{names} cannot encrypt yet.',
  keyless_why: 'A person can once they have signed in with an up-to-date Parlor app.',
  everyone_can:
    'Everyone here can encrypt. It applies to new messages, and cannot be turned off again.',
  approve_first: 'Approve this device first, or turn it on from another one.',
  connect_first: 'This needs a connection to the server.',
  turn_on: 'Turn on encryption',
  poll_plain: 'This poll is not encrypted',

  group_encrypted: 'This group will be end-to-end encrypted.',
  group_plain: 'This group will not be encrypted.',
  newcomers:
    'People who are added cannot read the encrypted messages from before. To be added, they must have signed in with an up-to-date Parlor app.',
  cannot_encrypt: 'Cannot encrypt yet',

  earlier: 'Messages from before you were added, or before you reset encryption, stay private.',
  waiting_approval: 'Encrypted messages appear here once you approve this device.',
  waiting_connection: 'Encrypted messages appear here once you are connected again.',
  waiting_keys:
    'Encrypted messages appear here once another device of yours, or someone in this conversation, is online.',
  forged: 'A message in the name of {name} could not be verified, so it is not shown.',
  gist_earlier: 'A message from before you were added, or reset encryption',
  gist_waiting: 'An encrypted message that is still on its way to this device',
  gist_forged: 'A message that could not be verified',
  further_back: 'Look further back',

  held_not_approved: 'Held until this device is approved. It is then sent by itself.',
  held_identity_changed: 'Held because a safety number changed. It is sent once you accept that.',
  discard: 'Discard',

  approve_this: 'Approve this device',
  waiting_notice: 'This device cannot read encrypted conversations yet.',
  superseded_notice: 'Your encryption was reset on another device, so this one needs approval.',
  superseded_advice:
    'Your encryption was reset on another device. If that was not you, change your password, sign out your other devices and reset it again from here.',
  waiting_how:
    'Open Parlor on a device that you already use, and type this code when it asks. Your encrypted conversations then appear here, with their history.',
  waiting_offline: 'You are offline. Approval arrives once you are connected again.',
  own_code: 'This device’s code',
  channels_work: 'Channels work meanwhile.',
  no_device_at_hand: 'No other device at hand?',
  no_key_made: 'No recovery key was made for this account.',
  use_recovery_key: 'Use recovery key',
  lost_both: 'I have lost both',
  lost_devices: 'I have lost my other devices',
  approved_here: 'This device is approved.',

  request_notice:
    '{name} signed in to your account, and asks to read your encrypted conversations.',
  review: 'Review',
  review_device: 'Review {name}',
  request_title: 'Approve a new device',
  request_text:
    '{name} signed in to your account. If it is yours, type the code that it shows. It can then read all your encrypted conversations.',
  request_hint: 'Never type a code that someone sent or told you.',
  code: 'Code from the new device',
  approve: 'Approve',
  approved: '{name} is approved.',
  not_me: 'Not me',
  turned_away: 'That device was signed out. Change your password, as someone may know it.',

  recovery_key: 'Recovery key',
  nudge: 'Without a recovery key, your encrypted history is lost with your devices.',
  make_key: 'Make a recovery key',
  replace_key: 'Replace recovery key',
  key_about:
    'A recovery key opens your encrypted conversations on a new device when no other is at hand. Nobody else has a copy, not even the server.',
  key_replacing: 'Your present key stops working at once.',
  key_make: 'Make key',
  key_replace: 'Replace key',
  key_once:
    'It is shown only this once. Keep it in a password manager or on paper, away from this device. Whoever has it and can sign in as you can read your conversations.',
  key_yours: 'Your recovery key',
  key_copy: 'Copy key',
  key_copied: 'The recovery key was copied.',
  key_saved: 'I have saved it somewhere safe',
  key_unsaved_title: 'Close without saving it?',
  key_unsaved_text: 'This key cannot be shown again. You would have to replace it in Settings.',
  key_unsaved_verb: 'Close anyway',
  key_exists: 'You have a recovery key. If you no longer know where it is, replace it.',
  key_enter: 'Type or paste the key that you saved. Case, spaces and dashes do not matter.',
  key_patience:
    'Keep Parlor open until your earlier messages have appeared. If it closes before then, enter the key again.',
  unlock: 'Unlock',
  recovered: 'Your encrypted conversations are open on this device.',

  reset: 'Reset encryption',
  reset_title: 'Reset encryption?',
  reset_when: 'For when a device or your recovery key is in someone else’s hands.',
  reset_intro: 'You start again with new keys. This cannot be undone.',
  reset_history: 'Your encrypted messages and files so far are lost to you. Others keep theirs.',
  reset_history_kept: 'This device keeps what it can read now. Anything else is lost to you.',
  reset_devices: 'Your recovery key stops working, and your other devices need approval again.',
  reset_contacts: 'The people you write with are told that your safety number changed.',
  reset_kept: 'Your account, your channels and your place in each conversation stay as they are.',
  reset_understood: 'I understand what is lost',
  reset_done: 'Encryption was reset.',

  last_title: 'Keep a way back in',
  last_text:
    'Parlor knows of no recovery key for your account, and no other approved device would be left. Without either, a new device cannot read your encrypted conversations.',
  last_sign_out: 'Sign out anyway',
  last_remove: 'Remove anyway',

  safety_number: 'Safety number',
  safety_numbers: 'Safety numbers',
  safety_verified: 'Safety number (verified)',
  safety_changed: 'Safety number (changed)',
  safety_with: 'Safety number with {name}',
  safety_qr: 'The safety number as a QR code',
  safety_loading: 'Working out the safety number…',
  safety_how:
    'Compare this number with the one that {name} sees, in person or on a call. If they match, nobody is in between.',
  safety_none: '{name} has no keys now, so there is no number to compare.',
  safety_not_ready: 'The number appears once this device is connected and approved.',
  safety_is_verified: 'You have verified this number.',
  safety_nobody: 'Those you have encrypted conversations with are listed here.',
  mark_verified: 'Mark as verified',
  clear_verified: 'Clear verification',
  accept: 'Accept without comparing',
  person_known: 'Not verified',
  person_verified: 'Verified',
  person_changed: 'Safety number changed',
  person_stranger: 'Not let in by a member',
  person_refused: 'A device that they did not approve was refused',
  changed_notice: 'Your safety number with {name} has changed.',
  changed_held: 'Nothing is sent here until you have looked at it.',
  changed_why:
    'Usually they have reset their encryption, after losing their devices. It could also be someone posing as them. Ask them some other way before you go on.',

  stranger_notice:
    'The server lists {name} here, but no member let them in. They can read nothing.',
  stranger_self: 'No member has let you into this conversation yet. Ask one of them to.',
  let_in: 'Let in',
  let_in_ask: 'Let {name} in?',
  let_in_text: 'They can read what is written here from now on.',
  remove: 'Remove',
  refused_notice:
    'The server listed a device for {name} that they did not approve. It was refused, and can read nothing.',

  settings_intro:
    'On {server}, direct conversations and groups are end-to-end encrypted when everyone in them can encrypt. Channels are not.',
  device_ready: 'This device is approved, and reads your encrypted conversations.',
  device_unknown: 'This device’s keys are checked once the server is reached.',
  waiting_devices: 'Waiting for approval',

  report_encrypted:
    'This message is end-to-end encrypted. Reporting it hands its text to the server and its moderators. Nothing else in the conversation is shown to them.',
  report_quoted:
    'This message was encrypted, so the server cannot check it. The text is the reporter’s word.',
})
