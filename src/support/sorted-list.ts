/** Finds texts in a sorted list. For tens of thousands, mostly asked for in order, that beats making a `Map`. */
export class SortedList {
  private next = 0;

  constructor(readonly items: string[]) {}

  placeOf(item: string): number | undefined {
    const place = this.items[this.next] === item ? this.next : this.search(item);
    if (place !== undefined) this.next = (place + 1) % this.items.length;
    return place;
  }

  private search(item: string): number | undefined {
    let low = 0;
    for (let high = this.items.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((this.items[middle] as string) < item) low = middle + 1;
      else high = middle;
    }
    return this.items[low] === item ? low : undefined;
  }
}
