// `html` escapes every value that is put into it, so users' text stays text.
import { html } from 'hono/html';

export const MAX_USER_LENGTH = 100;

const page = (content: ReturnType<typeof html>) => html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Login codes</title>
${content}
<footer><a href="/">Home</a> · Served by process ${process.pid}</footer>
</html>`;

export const notice = (text: string) => page(html`<p>${text}</p>`);

export const askForName = () =>
  page(html`<form method="post" action="/codes">
  <label>Your name <input name="user" required maxlength="${MAX_USER_LENGTH}"></label>
  <button>Get a code</button>
</form>`);

export const showCode = (user: string, code: string, origins: string[]) =>
  page(html`<p>A real application would mail one of these links to ${user}. Only one will work.</p>
<ul>${origins.map((origin) => html`<li><a href="${origin}/login?code=${code}">${origin}</a>`)}</ul>`);

export const confirmLogin = (code: string) =>
  page(html`<form method="post" action="/login">
  <input type="hidden" name="code" value="${code}">
  <button>Log in</button>
</form>`);

export const greet = (user: string) =>
  page(html`<p>Hello, ${user}.</p>
<form method="post" action="/logout"><button>Log out</button></form>`);
