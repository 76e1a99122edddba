<script setup lang="ts">
import { computed, inject, onMounted, onUnmounted, useId, useTemplateRef, watch } from 'vue'
import { formKey } from './action'

defineOptions({ inheritAttrs: false })

const {
  name,
  hint = '',
  focused,
} = defineProps<{
  label: string
  /** The payload field that this stands for, as a failure would name it. */
  name: string
  hint?: string
  focused?: boolean
}>()
const model = defineModel<string>({ required: true })

const id = useId()
const input = useTemplateRef<HTMLInputElement>('input')
const form = inject(formKey, null)
const error = computed(() => {
  const failure = form?.failure()
  return failure?.field === name ? failure.message : ''
})

watch(error, (message) => message && input.value?.focus(), { flush: 'post' })
onMounted(() => {
  form?.fields.add(name)
  if (focused) input.value?.focus()
})
onUnmounted(() => form?.fields.delete(name))
</script>

<template>
  <div class="field">
    <label :for="id">{{ label }}</label>
    <input
      :id
      ref="input"
      v-model="model"
      class="control"
      :dir="model ? 'auto' : undefined"
      spellcheck="false"
      autocomplete="off"
      autocapitalize="off"
      :name
      :autofocus="focused"
      :aria-invalid="Boolean(error)"
      :aria-describedby="error || hint ? `${id}-note` : undefined"
      v-bind="$attrs"
    />
    <p v-if="error" :id="`${id}-note`" class="error" role="alert">{{ error }}</p>
    <p v-else-if="hint" :id="`${id}-note`" class="fine">{{ hint }}</p>
  </div>
</template>

<style scoped>
.field {
  display: grid;
  gap: 5px;
}
label {
  font-size: var(--text-sm);
  font-weight: 560;
}
.error {
  color: var(--danger);
  font-size: var(--text-sm);
}
</style>
