import { ANY_ACCOUNT, MODERATORS, WRITERS, type Table } from '../rules'
import type { Scene } from '../scene'

async function question({ peer, room }: Scene, author = peer) {
  return {
    question_id: (await author.request('question.ask', { ...room, text: 'Why?' })).question.id,
  }
}

export const table: Table = {
  'question.list': { who: ANY_ACCOUNT, given: ({ room }) => room },
  'question.ask': {
    who: ['audience', ...WRITERS],
    given: ({ room }) => ({ ...room, text: 'How?' }),
  },
  'question.vote': { who: ['audience', ...WRITERS], given: question },
  'question.update': {
    who: MODERATORS,
    given: async (scene) => ({ ...(await question(scene)), state: 'answered' }),
  },
  'question.delete': [
    { when: 'one’s own', who: ANY_ACCOUNT, given: (scene) => question(scene, scene.self) },
    { when: 'another’s', who: MODERATORS, given: question },
  ],
}
