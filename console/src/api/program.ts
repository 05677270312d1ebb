import { ApiError, type Client } from "./client";
import type { Bus, Children, Matches, Outline, Pou, Reading, Source } from "./types";

/** Questions about one program. An answer about another is an error, since names and numbers mean other things there. */
export class Program {
  constructor(
    private readonly client: Client,
    readonly checksum: string,
  ) {}

  async read(names: readonly string[]): Promise<Map<string, Reading>> {
    const readings = new Map<string, Reading>();
    if (names.length > 0) {
      const { values } = await this.ask<{ values: Reading[] }>("read", { names });
      names.forEach((name, index) => {
        const reading = values[index];
        if (!reading || values.length !== names.length) {
          throw new ApiError(0, "the values do not match the names");
        }
        readings.set(name, reading);
      });
    }
    return readings;
  }

  children = (path: string, offset: number, limit: number) => this.ask<Children>("variables", { path, offset, limit });
  search = (text: string, limit: number) => this.ask<Matches>("search", { text, limit });
  outline = () => this.ask<Outline>("program");
  source = (file: number) => this.ask<Source>(`source?file=${file}`);
  pou = (number: number) => this.ask<Pou>(`pou?number=${number}`);
  buses = async () => (await this.ask<{ buses: Bus[] }>("devices")).buses;

  private async ask<T>(route: string, body?: object): Promise<T> {
    const answer = await this.client.ask<T & { checksum: string }>(route, body);
    if (answer.checksum !== this.checksum) {
      throw new ApiError(0, "another program has been loaded");
    }
    return answer;
  }
}
