// Parlor's ids in the shapes that other protocols demand. Each follows from the id alone, so it is
// the same on every connection and after a restart.

const OWN_ID = /^([\da-z]{9})([\da-f]{16})$/
const OWN_UUID = /^([\da-f]{8})-([\da-f]{4})-4([\da-f]{3})-8([\da-f]{3})-([\da-f]{10})00$/

/** Positive, and exact as a JavaScript number. Two ids share one with a chance of 1 in 2^48. */
export function numberOf(id: string): number {
  return parseInt(id.slice(-12), 16) + 1
}

export function uuidOf(id: string): string {
  const [, time, random] = OWN_ID.exec(id) ?? []
  if (!time || !random) return id
  const hex = parseInt(time, 36).toString(16).padStart(12, '0') + random
  return hex.replace(/^(.{8})(.{4})(.{3})(.{3})(.{10})$/, (_all, ...parts: string[]) => {
    const [a, b, c, d, e] = parts
    return `${a}-${b}-4${c}-8${d}-${e}00`
  })
}

/** Undoes `uuidOf`. Any other text comes back as it is. */
export function idOf(uuid: string): string {
  const hex = OWN_UUID.exec(uuid.toLowerCase())?.slice(1).join('')
  if (!hex) return uuid
  return parseInt(hex.slice(0, 12), 16).toString(36).padStart(9, '0') + hex.slice(12)
}
