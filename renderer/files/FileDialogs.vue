<script setup lang="ts">
import { computed, onUnmounted } from 'vue'
import { useApp } from '../bridge/app'
import PictureViewer from './PictureViewer.vue'
import { viewed } from './viewer'

const app = useApp()
const account = computed(() => app.account(viewed.value?.accountId))

function close(): void {
  viewed.value = null
}

onUnmounted(close)
</script>

<template>
  <PictureViewer
    v-if="viewed && account"
    :account
    :message="viewed.message"
    :pictures="viewed.pictures"
    :first="viewed.index"
    @close="close"
  />
</template>
