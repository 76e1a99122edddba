<script setup lang="ts">
import UiButton from '../ui/UiButton.vue'
import { t } from './words'

defineProps<{ busy: boolean }>()
defineEmits<{ load: [] }>()
</script>

<template>
  <UiButton class="further" kind="link" small :busy @click="$emit('load')">
    {{ t('further_back') }}
  </UiButton>
</template>

<style scoped>
.further {
  align-self: center;
  margin-block-start: 16px;
}
</style>
