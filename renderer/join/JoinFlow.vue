<script setup lang="ts">
import { computed } from 'vue'
import CertificateStep from './CertificateStep.vue'
import ChooseStep from './ChooseStep.vue'
import DeadInviteStep from './DeadInviteStep.vue'
import ForgotStep from './ForgotStep.vue'
import { useJoining } from './joining'
import KnownStep from './KnownStep.vue'
import LinkStep from './LinkStep.vue'
import LoginStep from './LoginStep.vue'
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
}
</script>

<template>
  <div>
    <ChooseStep v-if="step === 'choose'" />
    <LinkStep v-else-if="step === 'link'" />
    <ReachingStep v-else-if="step === 'reaching'" />
    <VerifyStep v-else-if="step === 'verify'" />
    <component :is="atDoorway[step]" v-else-if="joining.doorway" :doorway="joining.doorway" />
  </div>
</template>
