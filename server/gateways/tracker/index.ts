export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway tracker is not part of this build.'))
}
