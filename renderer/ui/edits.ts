import { reactive, watch } from 'vue'

/**
 * A form over values that others may change while it is open. A field follows them until it is
 * edited, and `changes` holds only what was edited, so saving never undoes someone else's work.
 */
export function useEdits<Values extends Record<string, string | null>>(
  saved: () => Values,
): { form: Values; changes: () => Partial<Values>; reset: () => void } {
  const form = reactive({ ...saved() }) as Values
  const keys = Object.keys(form) as (keyof Values)[]

  watch(saved, (now, before) => {
    for (const key of keys) if (form[key] === before[key]) form[key] = now[key]
  })

  function changes(): Partial<Values> {
    const edited = keys.filter((key) => form[key] !== saved()[key])
    return Object.fromEntries(edited.map((key) => [key, form[key]])) as Partial<Values>
  }

  return { form, changes, reset: () => void Object.assign(form, saved()) }
}
