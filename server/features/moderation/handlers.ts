export const moderationHandlers = []
