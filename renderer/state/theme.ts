// Light or dark: as the system has it, until the user chooses.
import { create } from 'zustand';

const KEY = 'rigidsas-theme';
const system = matchMedia('(prefers-color-scheme: dark)');
const isDark = (): boolean => (localStorage.getItem(KEY) ?? (system.matches ? 'dark' : 'light')) === 'dark';

export const useTheme = create(() => ({ dark: isDark() }));

function apply(): void {
  useTheme.setState({ dark: isDark() });
  document.documentElement.dataset.theme = isDark() ? 'dark' : 'light';
}

export function toggleTheme(): void {
  localStorage.setItem(KEY, isDark() ? 'light' : 'dark');
  apply();
}

system.addEventListener('change', apply);
apply();
