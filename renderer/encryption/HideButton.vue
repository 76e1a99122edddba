<script setup lang="ts">
import { X } from 'lucide-vue-next'
import UiIconButton from '../ui/UiIconButton.vue'
import { hide } from './hidden'
import { t } from './words'

defineProps<{ accountId: string; notice: string }>()
</script>

<template>
  <UiIconButton :icon="X" :label="t('hide')" @click="hide(accountId, notice)" />
</template>
