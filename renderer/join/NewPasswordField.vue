<script setup lang="ts">
import UiField from '../ui/UiField.vue'
import { t } from './words'

defineProps<{ label: string; shortest: number | undefined }>()
const model = defineModel<string>({ required: true })
</script>

<template>
  <UiField
    v-model="model"
    name="password"
    type="password"
    autocomplete="new-password"
    :label
    :hint="shortest ? t('shortest', { count: shortest }) : ''"
  />
</template>
