<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { StoredFile } from '../../protocol/files'
import AudioPlayer from './AudioPlayer.vue'
import SaveButton from './SaveButton.vue'
import { useSource } from './source'

const { account, file } = defineProps<{ account: AccountView; file: StoredFile }>()

const { src, progress, open } = useSource(
  () => account.id,
  () => file,
)
</script>

<template>
  <AudioPlayer :src :file :online="account.status.state === 'online'" :open :progress>
    <SaveButton :account-id="account.id" :file />
  </AudioPlayer>
</template>
