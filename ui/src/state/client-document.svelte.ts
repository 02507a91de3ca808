/** The client document's address. It is one setting, which every sign-in on the screen shares. */

import * as backend from "../backend";

class ClientDocument {
  address = $state<string | null>(null);

  async load(): Promise<void> {
    this.address = await backend.clientDocument();
  }

  /** Checks the document at an address and keeps that address, or with null forgets it. */
  async use(address: string | null): Promise<void> {
    await backend.useClientDocument(address);
    await this.load();
  }
}

export const clientDocument = new ClientDocument();
