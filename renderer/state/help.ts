// Which of Help's dialogs is open. The top bar and the native menu both open them.
import { create } from 'zustand';

type Shown = 'about' | 'check' | undefined;

export const useHelp = create<{ shown: Shown }>(() => ({ shown: undefined }));

export const showHelp = (shown: Shown): void => useHelp.setState({ shown });
