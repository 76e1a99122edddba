<script setup lang="ts">
import mark from '../../assets/icon.svg'
import JoinFlow from './JoinFlow.vue'
import { t } from './words'
</script>

<template>
  <main class="welcome">
    <div class="porch">
      <h1><img :src="mark" alt="" width="36" height="36" />{{ t('parlor') }}</h1>
      <p>{{ t('motto') }}</p>
      <div class="arch" aria-hidden="true">
        <div>
          <div><div class="door" /></div>
        </div>
      </div>
    </div>
    <div class="room"><JoinFlow class="flow" /></div>
  </main>
</template>

<style scoped>
.welcome {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(280px, 40%) minmax(0, 1fr);
  block-size: 100%;
}
.porch {
  display: flex;
  flex-direction: column;
  gap: 24px;
  overflow: hidden;
  padding: 32px 36px 0;
  background: radial-gradient(80% 45% at 50% 100%, var(--amber-glow), transparent), var(--rail);
  color: var(--on-rail);
}
h1 {
  display: flex;
  align-items: center;
  gap: 10px;
  font-size: var(--text-xl);
}
.porch p {
  max-inline-size: 12em;
  font-size: clamp(1.5rem, 2.8vw, 2.25rem);
  font-weight: 600;
  line-height: 1.15;
  letter-spacing: -0.025em;
}
.arch,
.arch div {
  block-size: 100%;
  padding: 13% 13% 0;
  border: 1px solid var(--rail-tile);
  border-block-end: 0;
  border-radius: 999px 999px 0 0;
  background: rgb(255 255 255 / 4%);
}
.arch {
  inline-size: min(100%, 340px, 44vh);
  block-size: min(48vh, 400px);
  margin: auto auto 0;
  padding: 24px 24px 0;
}
.arch .door {
  position: relative;
  border: 0;
  background: linear-gradient(#f8c877, var(--amber));
  box-shadow: 0 0 70px var(--amber-glow);
}
.door::after {
  content: '';
  position: absolute;
  inset-block-start: 56%;
  inset-inline-end: 15%;
  inline-size: 10px;
  block-size: 10px;
  border-radius: 50%;
  background: var(--rail);
}
.room {
  display: flex;
  overflow-y: auto;
  padding: 24px 32px;
}
.flow {
  inline-size: min(380px, 100%);
  margin: auto;
}
@media (max-width: 679px) {
  .welcome {
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  }
  .porch {
    padding: 16px 24px;
    background: var(--rail);
  }
  .porch p,
  .arch {
    display: none;
  }
}
</style>
