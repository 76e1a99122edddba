import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createTrail } from '../../renderer/ui/trail'

function browser(depth = 0) {
  const world = { depth, furthest: depth, going: 0, open: [] }
  const close = (name) => (world.open = world.open.filter((one) => one !== name))
  const trail = createTrail(
    {
      depth: () => world.depth,
      push: (next) => (world.depth = world.furthest = next),
      back: (steps) => (world.going += steps),
    },
    () => world.open.map((name) => () => close(name)),
  )
  const move = (by) => {
    world.depth += by
    for (const leave of trail.moved()) leave()
    trail.settle()
  }
  const arrive = () => {
    const steps = world.going
    world.going = 0
    if (steps) move(-steps)
  }
  const show = (...open) => {
    world.open = open
    trail.settle()
  }
  return { world, move, arrive, show }
}

describe('the Back button', () => {
  it('closes one thing at a time, from the top', () => {
    const { world, move, show } = browser()
    show('conversation', 'panel', 'dialog')
    move(-1)
    expect(world.open).toEqual(['conversation', 'panel'])
    move(-2)
    expect(world).toMatchObject({ open: [], depth: 0, going: 0 })
  })

  it('keeps what opens while the entry of something closed is being dropped', () => {
    const { world, arrive, show } = browser()
    show('menu')
    show()
    show('dialog')
    arrive()
    expect(world).toMatchObject({ open: ['dialog'], depth: 1, going: 0 })
  })

  it('drops the entries that a reload left behind', () => {
    const { world, arrive, show } = browser(3)
    show('conversation')
    arrive()
    expect(world).toMatchObject({ open: ['conversation'], depth: 1 })
  })

  it('never leaves the page by itself, and ends with an entry for each open thing', () => {
    const step = fc.oneof(fc.nat(4), fc.constantFrom('back', 'forward', 'arrive'))
    const property = fc.property(fc.array(step, { maxLength: 40 }), (steps) => {
      const { world, move, arrive, show } = browser()
      for (const one of steps) {
        if (typeof one === 'number') show(...Array(one).keys())
        else if (one === 'arrive' || world.going) arrive()
        else if (one === 'back' && world.depth > 0) move(-1)
        else if (one === 'forward' && world.depth < world.furthest) move(1)
        expect(world.depth - world.going).toBeGreaterThanOrEqual(0)
      }
      while (world.going) arrive()
      expect(world.depth).toBe(world.open.length)
    })
    fc.assert(property, { seed: 6 })
  })
})
