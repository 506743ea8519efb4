/** Just enough of a browser to use the back office: it keeps cookies and sends forms. */
export class Browser {
  private readonly cookies = new Map<string, string>();

  constructor(private readonly url: string) {}

  async open(path: string, init: RequestInit = {}): Promise<Response> {
    const cookie = [...this.cookies].map((pair) => pair.join('=')).join('; ');
    const response = await fetch(this.url + path, {
      ...init,
      redirect: 'manual',
      headers: { accept: 'text/html', cookie },
    });
    for (const line of response.headers.getSetCookie()) {
      const [, name = '', value = ''] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      this.cookies.set(name, value);
    }
    return response;
  }

  /** Sends the page's form of that name, with its hidden fields and `values`. */
  async submit(path: string, name: string, values: Record<string, string> = {}): Promise<void> {
    const page = await (await this.open(path)).text();
    const form = page.split('<form').find((markup) => markup.includes(`name="_form" value="${name}"`));
    if (!form) throw new Error(`${path} has no form ${name}.`);
    const body = new URLSearchParams(values);
    for (const [, field, value] of form.matchAll(/type="hidden"\s+name="(\w+)"\s+value="([^"]*)"/g))
      body.set(field, value);
    const { status } = await this.open(path, { method: 'POST', body });
    if (status !== 303) throw new Error(`The form ${name} was answered with ${status}.`);
  }
}
