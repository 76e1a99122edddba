<script setup lang="ts">
import { computed, watchEffect } from 'vue'
import { useApp } from '../bridge/app'
import UiDialog from '../ui/UiDialog.vue'
import { challenge } from './confirming'
import ConfirmOutside from './ConfirmOutside.vue'
import ConfirmForm from './ConfirmForm.vue'
import { t } from './words'

const app = useApp()
const account = computed(() => app.account(challenge.value?.account_id))

watchEffect(() => account.value ?? challenge.value?.settle(false))
</script>

<template>
  <UiDialog
    v-if="challenge && account"
    :key="account.id"
    :title="t('confirm_title')"
    @close="challenge.settle(false)"
  >
    <ConfirmForm
      v-if="!account.me.passwordless"
      :account
      proof="password"
      @settle="challenge.settle"
    />
    <ConfirmForm
      v-else-if="account.me.role === 'guest'"
      :account
      proof="none"
      @settle="challenge.settle"
    />
    <ConfirmOutside v-else :account @settle="challenge.settle" />
  </UiDialog>
</template>
