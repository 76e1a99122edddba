<template>
  <div class="file-frame">
    <slot name="start" />
    <div class="middle"><slot /></div>
    <slot name="end" />
  </div>
</template>

<style scoped>
.file-frame {
  display: flex;
  align-items: center;
  gap: 10px;
  inline-size: 380px;
  max-inline-size: 100%;
  padding: 8px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
  font-size: var(--text-md);
}
.middle {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
  min-inline-size: 0;
}
</style>
