<script setup lang="ts">
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useNotificationPermission } from './permission'
import { t } from './words'

const { permission, ask } = useNotificationPermission()
</script>

<template>
  <UiNotice v-if="permission !== 'granted'" tone="warning">
    {{ t(`permission_${permission}`) }}
    <template v-if="permission === 'default'" #action>
      <UiButton small @click="attempt(ask())">{{ t('allowNotifications') }}</UiButton>
    </template>
  </UiNotice>
</template>
