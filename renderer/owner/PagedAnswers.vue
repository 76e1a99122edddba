<script setup lang="ts">
import { computed } from 'vue'
import type { Action } from '../ui/action'
import type { Answers } from '../ui/answers'
import UiButton from '../ui/UiButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import { t } from './words'

const { answers } = defineProps<{ answers: Answers<{ next: string | null }>; empty: boolean }>()

/** What is on the screen stays there while more, or something newer, is on its way. */
const loading = computed<Action>(() => ({
  busy: answers.awaited !== null && answers.pages.length === 0,
  failure: answers.failure,
  run: answers.pages.length ? answers.more : answers.ask,
}))
const hasMore = computed(() => Boolean(answers.pages.at(-1)?.next))
</script>

<template>
  <slot v-if="!empty" />
  <UiLoading :action="loading" :label="t('loading')">
    <div v-if="hasMore">
      <UiButton small :busy="answers.awaited === 'next'" @click="answers.more">{{
        t('show_more')
      }}</UiButton>
    </div>
    <slot v-else-if="empty" name="empty" />
  </UiLoading>
</template>
