export function start(): Promise<void> {
  return Promise.reject(new Error('The gateway venueless is not part of this build.'))
}
