import { defineWords } from '../i18n/words'

export const t = defineWords('network', {
  cannot_listen: 'Parlor cannot listen on this network. Ask the host for an invite link.',
})
