<script setup lang="ts">
import { computed, watch } from 'vue'
import { useApp } from '../bridge/app'
import { editing } from './editing'
import PollEditor from './PollEditor.vue'

const app = useApp()
const account = computed(() => app.account(editing.value?.account_id))
const channel = computed(() => account.value?.channels[editing.value?.channel_id ?? ''])

function close(): void {
  editing.value = null
}

watch(channel, (now) => now ?? close())
</script>

<template>
  <PollEditor
    v-if="editing && account && channel"
    :account
    :channel
    :start="editing"
    @close="close"
  />
</template>
