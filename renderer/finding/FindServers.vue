<script setup lang="ts">
import DirectoryBrowser from './DirectoryBrowser.vue'
import NearbyServers from './NearbyServers.vue'

const emit = defineEmits<{ pick: [link: string] }>()
</script>

<template>
  <div class="stack finding">
    <NearbyServers @pick="emit('pick', $event)" />
    <DirectoryBrowser @pick="emit('pick', $event)" />
  </div>
</template>

<style scoped>
.finding {
  padding-block-start: 16px;
  border-block-start: 1px solid var(--line);
}
</style>
