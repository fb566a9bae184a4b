using System.Collections;

namespace Cmfpt.Formats;

/// <summary>
/// Ids in the order of their nodes. Most take eight bytes, as their key, and become strings only when asked for.
/// </summary>
/// <remarks>It is a read-only <see cref="IList{T}"/> too, since LINQ counts and indexes only those at once.</remarks>
internal sealed class IdList : IReadOnlyList<string>, IList<string>
{
    private const int LongestPage = 1 << 22;

    // Each id whose key is a hash lies on a page, after two characters for its length. Its code is ~(page, offset).
    private readonly List<char[]> pages = [[]];
    private long[] codes = [];
    private int used;

    public int Count { get; private set; }

    /// <summary>For each id, its key if that is no hash.</summary>
    public ReadOnlySpan<long> Codes => codes.AsSpan(0, Count);

    bool ICollection<string>.IsReadOnly => true;

    public string this[int index] =>
        (uint)index >= Count ? throw new ArgumentOutOfRangeException(nameof(index))
        : KeyedText.IsHash(codes[index]) ? LongId(index).ToString()
        : KeyedText.TextOf(codes[index]);

    string IList<string>.this[int index]
    {
        get => this[index];
        set => throw new NotSupportedException();
    }

    /// <summary>The text of an id whose key is a hash; empty for any other.</summary>
    public ReadOnlySpan<char> LongId(int index)
    {
        if (!KeyedText.IsHash(codes[index]))
        {
            return [];
        }

        var (page, at) = (pages[(int)(~codes[index] >> 32)], (int)~codes[index]);
        return page.AsSpan(at + 2, (page[at] << 16) | page[at + 1]);
    }

    /// <summary>Reads the text of ids whose keys are hashes, as for <see cref="IdTable.Touch"/>.</summary>
    public int Touch(ReadOnlySpan<int> indices)
    {
        Span<long> places = stackalloc long[indices.Length];
        for (int at = 0; at < indices.Length; at++)
        {
            places[at] = ~codes[indices[at]];
        }

        int sum = 0;
        foreach (long place in places)
        {
            // By way of its length to its end, which may lie on the next cache line.
            char[] page = pages[(int)(place >> 32)];
            sum += page[(int)place + 1 + page[(int)place + 1]];
        }

        return sum;
    }

    public void Add(KeyedText id)
    {
        if (Count == codes.Length)
        {
            codes = LargeArrays.From<long>(codes, Math.Max(16, 2 * Count));
        }

        codes[Count++] = KeyedText.IsHash(id.Key) ? Store(id.Text) : id.Key;
    }

    public IEnumerator<string> GetEnumerator()
    {
        for (int index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public int IndexOf(string item) => Enumerable.Range(0, Count).FirstOrDefault(index => this[index] == item, -1);

    public bool Contains(string item) => IndexOf(item) >= 0;

    public void CopyTo(string[] array, int arrayIndex)
    {
        for (int index = 0; index < Count; index++)
        {
            array[arrayIndex + index] = this[index];
        }
    }

    void ICollection<string>.Add(string item) => throw new NotSupportedException();

    void ICollection<string>.Clear() => throw new NotSupportedException();

    bool ICollection<string>.Remove(string item) => throw new NotSupportedException();

    void IList<string>.Insert(int index, string item) => throw new NotSupportedException();

    void IList<string>.RemoveAt(int index) => throw new NotSupportedException();

    private long Store(ReadOnlySpan<char> id)
    {
        if (used + 2 + id.Length > pages[^1].Length)
        {
            int length = Math.Clamp(2 * pages[^1].Length, 256, LongestPage);
            pages.Add(LargeArrays.Unset<char>(Math.Max(length, 2 + id.Length)));
            used = 0;
        }

        var (page, at) = (pages[^1], used);
        (page[at], page[at + 1], used) = ((char)(id.Length >> 16), (char)id.Length, at + 2 + id.Length);
        id.CopyTo(page.AsSpan(at + 2));
        return ~(((long)(pages.Count - 1) << 32) + at);
    }
}
