import { byId, setText } from './dom.js';
import { getToken, isToken, setToken } from './token.js';

/** Resolves once there is a token to try. */
export function askForToken(): Promise<void> {
  const form = byId<HTMLFormElement>('sign-in');
  const input = byId<HTMLInputElement>('token');
  const fault = byId('token-fault');
  setText(fault, getToken() === undefined ? '' : 'The member refused that token.');
  setToken(undefined);
  form.hidden = false;
  input.focus();
  return new Promise((resolve) => {
    form.onsubmit = (event) => {
      event.preventDefault();
      const given = input.value.trim();
      input.value = '';
      if (!isToken(given)) {
        setText(fault, 'A token is 1 to 1,024 printable ASCII characters, with no spaces.');
        return;
      }
      setToken(given);
      form.hidden = true;
      resolve();
    };
  });
}
