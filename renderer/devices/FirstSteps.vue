<script setup lang="ts">
import CodeBlock from '../markup/CodeBlock.vue'
import UiSection from '../ui/UiSection.vue'
import { t } from './words'

defineProps<{ title: string; text: string; example: string }>()
</script>

<template>
  <UiSection :title>
    <p class="muted">{{ text }}</p>
    <p class="fine">{{ t('first_steps') }}</p>
    <CodeBlock language="javascript" :text="example" :terms="[]" />
  </UiSection>
</template>
