import '@fontsource-variable/public-sans';
import '@mantine/core/styles.css';
import { createTheme, MantineProvider, type CSSVariablesResolver } from '@mantine/core';
import { MutationCache, QueryCache, QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import icon from './icon.svg';
import { problemOf } from './problems';
import { ShownOnceProvider } from './shown-once';
import './styles.css';

const fontFamily = '"Public Sans Variable", system-ui, sans-serif';
const helpAboveInput = { defaultProps: { inputWrapperOrder: ['label', 'description', 'error', 'input'] } };

const theme = createTheme({
  fontFamily,
  headings: {
    fontFamily,
    fontWeight: '650',
    sizes: { h1: { fontSize: '1.7rem' }, h2: { fontSize: '1.15rem' }, h3: { fontSize: '1rem' } },
  },
  primaryColor: 'navy',
  primaryShade: 7,
  defaultRadius: 'sm',
  respectReducedMotion: true,
  colors: {
    navy: [
      '#eef3fa',
      '#dbe5f3',
      '#b5c9e6',
      '#8caad8',
      '#6a90cc',
      '#4574b9',
      '#2a5ca6',
      '#1d4a8c',
      '#173c73',
      '#12305a',
    ],
    red: [
      '#fdf1f0',
      '#f9dcd9',
      '#f2b6b1',
      '#ea8d85',
      '#e0675c',
      '#cf4538',
      '#b42318',
      '#b42318',
      '#961d14',
      '#7a170f',
    ],
  },
  components: {
    InputWrapper: helpAboveInput,
    Anchor: { defaultProps: { underline: 'always', inherit: true } },
  },
});

/** Mantine's greys are too pale for WCAG's contrast ratios. */
const contrast: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-dimmed': '#505c6b',
    '--mantine-color-placeholder': '#66717f',
    '--mantine-color-text': '#17202b',
  },
  dark: {},
});

/** Starts a React application. `onFailure` hears of every call that fails. */
export function mount(
  application: ReactNode,
  onFailure: (error: unknown, queries: QueryClient) => void = () => undefined,
): void {
  const nonce = document.querySelector<HTMLMetaElement>('meta[property=csp-nonce]')?.nonce ?? '';
  // The library that locks scrolling behind a dialog looks for the nonce under this name.
  Object.assign(window, { __webpack_nonce__: nonce });
  document.head.append(Object.assign(document.createElement('link'), { rel: 'icon', href: icon }));

  const onError = (error: unknown) => onFailure(error, queries);
  const queries: QueryClient = new QueryClient({
    queryCache: new QueryCache({ onError }),
    mutationCache: new MutationCache({ onError }),
    defaultOptions: {
      queries: {
        networkMode: 'always',
        retry: (count, error) => count < 1 && problemOf(error).status >= 500,
      },
      mutations: { networkMode: 'always', gcTime: 0 },
    },
  });

  createRoot(document.body.appendChild(document.createElement('div'))).render(
    <StrictMode>
      <MantineProvider
        theme={theme}
        cssVariablesResolver={contrast}
        forceColorScheme="light"
        getStyleNonce={() => nonce}
      >
        <QueryClientProvider client={queries}>
          <ShownOnceProvider>{application}</ShownOnceProvider>
        </QueryClientProvider>
      </MantineProvider>
    </StrictMode>,
  );
}
