const GRANTS = [
  ['view'],
  ['manage_polls'],
  ['manage_channels'],
  ['view', 'manage_polls', 'ban'],
  [],
]
const OVERRIDDEN = ['view', 'manage_polls', 'view', 'speak', 'join_voice']

/** The steps of the convergence test that change what people may do, and how a server is arranged. */
export const communitySteps = {
  createRole: ({ ask, n }) =>
    ask('role.create', { name: `Role ${n}`, rank: 11 + (n % 80), permissions: GRANTS[n % 5] }),
  changeRole: ({ ask, app, role_id, n }) => {
    const { permissions } = app.view.roles.find(({ id }) => id === role_id)
    const flipped = n % 3 ? 'manage_polls' : 'view'
    return ask('role.update', {
      role_id,
      permissions: permissions.includes(flipped)
        ? permissions.filter((one) => one !== flipped)
        : [...permissions, flipped],
    })
  },
  rankRole: ({ ask, role_id, n }) => ask('role.update', { role_id, rank: 2 + (n % 90) }),
  deleteRole: ({ ask, role_id }) => ask('role.delete', { role_id }),
  setRoles: ({ ask, user_id, role_id, n }) =>
    ask('user.set_roles', { user_id, role_ids: n % 3 ? [role_id] : [] }),
  override: ({ ask, channel_id, role_id, n }) =>
    ask('channel.override', {
      channel_id,
      role_id: n % 2 ? 'member' : role_id,
      [n % 3 ? 'deny' : 'allow']: [OVERRIDDEN[n % 5]],
    }),
  rank: ({ ask, channel_id, n }) =>
    ask('channel.update', { channel_id, min_rank: [0, 10, 30][n % 3] }),
  lock: ({ ask, channel_id, n }) =>
    ask('channel.update', { channel_id, password: n % 3 ? 'sesame' : null }),
  unlockAndJoin: ({ ask, app, channel_id }) =>
    ask('channel.join', {
      channel_id: Object.values(app.view.channels).find(({ locked }) => locked)?.id ?? channel_id,
      password: 'sesame',
    }),
  readOnly: ({ ask, channel_id, n }) =>
    ask('channel.update', { channel_id, read_only: n % 3 === 0 }),
  createRestricted: ({ ask, n }) =>
    ask('channel.create', {
      name: `kept ${n}`,
      voice: n % 2 === 0,
      ...[{ temporary: true }, { min_rank: 50 }, { password: 'sesame' }][n % 3],
    }),
  kick: ({ ask, channel_id, user_id }) => ask('channel.kick', { channel_id, user_id }),
  clear: ({ ask, channel_id }) => ask('channel.clear', { channel_id }),
  silenceUser: ({ ask, user_id }) => ask('user.silence', { user_id }),
  unsilence: ({ ask, user_id }) => ask('user.reactivate', { user_id }),
  block: ({ ask, user_id, n }) => ask(n % 3 ? 'user.unblock' : 'user.block', { user_id }),
  report: ({ ask, user_id }) => ask('report.create', { user_id, reason: 'Rude' }),
  createCategory: ({ ask, n }) => ask('category.create', { name: `Shelf ${n}` }),
  renameCategory: ({ ask, category_id, n }) =>
    ask('category.rename', { category_id, name: `Row ${n}` }),
  moveCategory: ({ ask, category_id }) => ask('category.move', { category_id, before_id: null }),
  deleteCategory: ({ ask, category_id }) => ask('category.delete', { category_id }),
  place: ({ ask, app, channel_id, category_id }) =>
    ask('channel.move', {
      channel_id,
      category_id,
      before_id:
        Object.values(app.view.channels).find((one) => one.category_id === category_id)?.id ?? null,
    }),
  takeQuestions: ({ ask, channel_id, n }) =>
    ask('channel.update', {
      channel_id,
      questions: ['moderated', 'open', 'moderated', null][n % 4],
    }),
  ask: ({ ask, channel_id, n }) => ask('question.ask', { channel_id, text: `Why ${n}?` }),
  second: ({ ask, question_id, n }) => ask('question.vote', { question_id, on: n % 3 > 0 }),
  moveQuestion: ({ ask, question_id, n }) =>
    ask('question.update', { question_id, state: ['shown', 'waiting', 'answered'][n % 3] }),
  deleteQuestion: ({ ask, question_id }) => ask('question.delete', { question_id }),
  announce: ({ ask, n }) => ask('announcement.create', { text: `Hear ${n}` }),
  retract: ({ ask, app }) =>
    ask('announcement.delete', { announcement_id: app.view.announcements[0]?.id ?? 'none' }),
}

const ANYONES = ['unlockAndJoin', 'createRestricted', 'block', 'report', 'ask', 'second']

export const OWNERS_STEPS = Object.keys(communitySteps).filter((name) => !ANYONES.includes(name))
