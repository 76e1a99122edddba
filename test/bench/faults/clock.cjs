// Preloaded into the benchmark's own processes. It shifts the date that they see, and no timer,
// just as setting a machine's clock would.
const RealDate = Date
let offset = Number(process.env.CLOCK_OFFSET_MS)
const now = () => RealDate.now() + offset

globalThis.Date = new Proxy(RealDate, {
  construct: (target, values, kind) =>
    Reflect.construct(target, values.length > 0 ? values : [now()], kind),
  get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)),
})

process.on('message', (/** @type {{ id: number, name: string, given: number }} */ order) => {
  if (order.name !== 'clock') return
  offset = order.given
  process.send?.({ id: order.id, result: Date.now() })
})
// Nothing outlives the benchmark, however that ends.
process.on('disconnect', () => process.exit(1))
