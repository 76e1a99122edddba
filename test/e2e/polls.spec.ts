import { expectAccessible } from './support/axe'
import { expect, test } from './support/fixtures'

const panel = (app) => app.page.getByRole('complementary', { name: 'Polls' })
const pinned = (app) => app.page.getByRole('region', { name: 'Pinned poll' })
const poll = (within, question) => within.getByRole('group', { name: `Poll: ${question}` })
const options = (ballot) => ballot.locator('[data-option]')

async function manage(app, question, item) {
  await app.button('Manage poll', poll(panel(app), question)).click()
  await app.page.getByRole('menuitem', { name: item }).click()
}

test('a poll goes from draft to archive, and shows its results only to those who may see them', async ({
  pair,
}) => {
  const { ann, bo } = await pair()
  const [annLunch, boLunch] = [ann, bo].map((app) => poll(app.timeline, 'Lunch?'))

  await test.step('polls are switched on by a moderator, and a draft is theirs alone', async () => {
    for (const app of [ann, bo]) await app.button('Polls').click()
    await expect(panel(bo)).toContainText('A moderator can switch them on.')
    await ann.page.getByRole('switch', { name: 'Allow polls' }).click()
    await expect(panel(bo)).toContainText('No polls yet')
    await expect(bo.button('New poll')).toHaveCount(0)

    await ann.button('New poll').click()
    await ann.field('Question').fill('Lunch?')
    await ann.field('Option 1').fill('Soup')
    await ann.button('Save as draft').click()
    await expect(ann.page.getByRole('alert')).toContainText('at least two options')
    await ann.field('Option 2').fill('Pizza')
    await ann.field('Option 2').press('Enter')
    await ann.page.keyboard.type('Salad')
    await ann.button('Move option 3 up').click()
    await expectAccessible(ann)
    await ann.button('Save as draft').click()
    await expect(poll(panel(ann), 'Lunch?')).toContainText('Only moderators see this poll.')
    await ann.say('Nearly ready')
    await expect(bo.message('Nearly ready')).toBeVisible()
    await expect(bo.page.getByText('Lunch?')).toHaveCount(0)
  })

  await test.step('Bo sees results once he has voted, and changes his mind', async () => {
    await ann.button('Open poll').click()
    await expect(options(boLunch)).toHaveText(['Soup', 'Salad', 'Pizza'])
    await annLunch.getByRole('radio', { name: 'Soup' }).check()
    await ann.button('Vote', annLunch).click()
    await expect(annLunch).toContainText('1 person has voted.')
    await expect(boLunch).toContainText('Vote to see the results.')
    await expect(boLunch).not.toContainText('%')

    await boLunch.getByRole('radio', { name: 'Soup' }).check()
    await bo.button('Vote', boLunch).click()
    await expect(options(annLunch).first()).toContainText('2 votes100%')
    await boLunch.getByRole('radio', { name: 'Pizza' }).check()
    await bo.button('Change vote', boLunch).click()
    for (const ballot of [annLunch, boLunch]) {
      await expect(options(ballot)).toContainText(['1 vote50%', '0 votes0%', '1 vote50%'])
    }
    await expectAccessible(ann)
  })

  await test.step('editing keeps the votes of a renamed option, and warns of those it loses', async () => {
    await manage(ann, 'Lunch?', 'Edit poll')
    await ann.field('Option 1').fill('Tomato soup')
    await ann.button('Remove option 3').click()
    await expect(ann.page.getByText('Saving removes “Pizza”, and 1 vote with it.')).toBeVisible()
    await ann.button('Save').click()
    await expect(options(annLunch)).toContainText(['Tomato soup1 vote', 'Salad0 votes'])
    await expect(options(boLunch)).toHaveText(['Tomato soup', 'Salad'])
  })

  await test.step('one poll is pinned at a time, and several options can be chosen', async () => {
    await manage(ann, 'Lunch?', 'Pin poll')
    await expect(pinned(bo)).toContainText('Lunch?')
    await ann.button('New poll').click()
    await ann.field('Question').fill('Which days?')
    await ann.field('Option 1').fill('Monday')
    await ann.field('Option 2').fill('יום שישי')
    await ann.page.getByRole('radio', { name: 'Several options' }).check()
    await ann.button('Open poll').click()
    await manage(ann, 'Which days?', 'Pin poll')
    await expect(pinned(bo)).toContainText('Which days?')
    for (const box of await pinned(bo).getByRole('checkbox').all()) await box.check()
    await bo.button('Vote', pinned(bo)).click()
    await expect(options(pinned(ann))).toContainText(['1 vote100%', '1 vote100%'])
    await expectAccessible(bo)
    await bo.button('Which days?', pinned(bo)).click()
    await expect(options(pinned(bo))).toHaveCount(0)
    await bo.button('Which days?', pinned(bo)).click()
    await manage(ann, 'Lunch?', 'Pin poll')
    await expect(options(pinned(bo))).toHaveText(['Tomato soup', 'Salad'])
    await bo.button('Close panel', panel(bo)).click()
    await bo.window('setSize', 800, 560)
    await expect(bo.button('Lunch?', pinned(bo))).toHaveAttribute('aria-expanded', 'false')
    await bo.window('setSize', ...(await ann.window('getSize')))
    await bo.button('Polls').click()
    await manage(ann, 'Lunch?', 'Unpin poll')
    await expect(pinned(bo)).toHaveCount(0)
  })

  await test.step('closing shows the results to all, and archiving hides the poll', async () => {
    await manage(ann, 'Lunch?', 'Close poll')
    await expect(options(boLunch).first()).toContainText('1 vote100%')
    await expect(boLunch.getByRole('radio')).toHaveCount(0)
    await manage(ann, 'Lunch?', 'Archive poll')
    await expect(bo.timeline).toContainText('This poll is no longer available.')
    await expect(bo.page.getByText('Lunch?')).toHaveCount(0)
    await manage(ann, 'Lunch?', 'Reopen poll')
    await expect(boLunch.getByRole('radio')).toHaveCount(2)
  })

  await test.step('switching off pauses voting, and polls are deleted singly or all at once', async () => {
    await ann.page.getByRole('switch', { name: 'Allow polls' }).click()
    await expect(boLunch).toContainText('Voting is paused')
    await manage(ann, 'Lunch?', 'Delete poll')
    await ann.button('Delete poll', ann.page.getByRole('alertdialog')).click()
    await expect(boLunch).toHaveCount(0)
    await ann.button('Delete all').click()
    await ann.button('Delete all', ann.page.getByRole('alertdialog')).click()
    await expect(panel(bo)).toContainText('Polls are switched off')
    await expect(bo.page.locator('[data-option]')).toHaveCount(0)
  })
})
