<script setup lang="ts">
import { computed } from 'vue'
import OpenInApp from '../settings/OpenInApp.vue'
import BannedStep from './BannedStep.vue'
import CertificateStep from './CertificateStep.vue'
import ChooseStep from './ChooseStep.vue'
import CodeStep from './CodeStep.vue'
import DeadInviteStep from './DeadInviteStep.vue'
import EnteringStep from './EnteringStep.vue'
import ForgotStep from './ForgotStep.vue'
import GuestStep from './GuestStep.vue'
import { useJoining } from './joining'
import KnownStep from './KnownStep.vue'
import LinkStep from './LinkStep.vue'
import LoginStep from './LoginStep.vue'
import ProviderStep from './ProviderStep.vue'
import ReachingStep from './ReachingStep.vue'
import RegisterStep from './RegisterStep.vue'
import ResetStep from './ResetStep.vue'
import VerifyStep from './VerifyStep.vue'

const joining = useJoining()
const step = computed(() => joining.step ?? 'choose')

const atDoorway = {
  certificate: CertificateStep,
  known: KnownStep,
  dead_invite: DeadInviteStep,
  register: RegisterStep,
  login: LoginStep,
  forgot: ForgotStep,
  reset: ResetStep,
  guest: GuestStep,
  entering: EnteringStep,
  provider: ProviderStep,
  code: CodeStep,
  banned: BannedStep,
}
</script>

<template>
  <div class="stack">
    <ChooseStep v-if="step === 'choose'" />
    <LinkStep v-else-if="step === 'link'" />
    <ReachingStep v-else-if="step === 'reaching'" />
    <VerifyStep v-else-if="step === 'verify'" />
    <component :is="atDoorway[step]" v-else-if="joining.doorway" :doorway="joining.doorway" />
    <OpenInApp v-if="joining.doorway" class="elsewhere" />
  </div>
</template>

<style scoped>
.elsewhere {
  align-self: center;
}
</style>
