<script setup lang="ts">
import { formatMoment } from '../ui/wording'
import { t } from './words'

defineProps<{ name: string; text: string; at: number }>()
</script>

<template>
  <figure>
    <figcaption class="fine">
      <strong
        ><bdi>{{ name }}</bdi></strong
      >
      <time>{{ formatMoment(at) }}</time>
    </figcaption>
    <!-- As it was typed: no link can be followed from here, and no spoiler hides anything. -->
    <blockquote
      dir="auto"
      tabindex="0"
      role="group"
      :aria-label="t('quoted', { name })"
      v-text="text"
    />
  </figure>
</template>

<style scoped>
figure {
  padding: 8px 12px;
  border-inline-start: 3px solid var(--line-medium);
  border-radius: var(--radius-sm);
  background: var(--sidebar);
}
figcaption {
  display: flex;
  flex-wrap: wrap;
  gap: 0 8px;
}
blockquote {
  overflow-y: auto;
  max-block-size: 9em;
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
