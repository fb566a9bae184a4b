using System.Numerics;
using System.Runtime.CompilerServices;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Numbers ids in the order they come.</summary>
internal sealed class NodeIndex
{
    // So many look-ups are prepared at once, in an index too large for a second-level cache.
    private const int Batch = 32,
        CachedIds = 1 << 14;

    // Plain whole numbers index an array, as far as they are dense enough. That is several times faster than hashing.
    private const int PlacesForEach = 8,
        SparePlaces = 1 << 16;

    private readonly IdTable hashed;
    private int[] direct = [];
    private int touched;

    public NodeIndex() => hashed = new(Ids);

    public IdList Ids { get; } = new();

    public int Count => Ids.Count;

    /// <summary>Whether some id looks like a hashtag.</summary>
    public bool HasTags { get; private set; }

    /// <summary>An index of the ids, or null if one is empty or repeated.</summary>
    public static NodeIndex? Of(IEnumerable<string?> ids)
    {
        var index = new NodeIndex();
        foreach (string? id in ids)
        {
            int next = index.Count;
            if (string.IsNullOrEmpty(id) || index.Add(id) != next)
            {
                return null;
            }
        }

        return index;
    }

    public static NodeIndex Numbered(int first, int count)
    {
        var index = new NodeIndex();
        for (long id = first; index.Count < count; id++)
        {
            // Such a key needs no text.
            index.Append([], KeyedText.KeyOfPlain(id));
        }

        return index;
    }

    public bool Contains(string id) => Find(id) >= 0;

    /// <summary>The number of the id, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(KeyedText id) =>
        KeyedText.Plain(id.Key) is var value && (ulong)value < (ulong)direct.Length
            ? direct[value] - 1
            : FindHashed(id.Text, id.Key);

    /// <summary>The number of the id, which is the next one if the id is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(KeyedText id) => Find(id) is >= 0 and int node ? node : Append(id.Text, id.Key);

    /// <summary>
    /// Says that a column's ids are looked up row by row. Every so often this fetches what the next rows will need, all
    /// at once, since ids in no order would each wait for memory in turn.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(TableCursor rows, int column)
    {
        if ((ulong)rows.Line % Batch == 1 && Count > CachedIds)
        {
            Touch(rows, column);
        }
    }

    public InvalidInputException TwoClasses(TableCursor at, int node, ReadOnlySpan<char> here, string was, long line) =>
        at.Clash(
            $"node {Quote(Ids[node])} has class {Quote(here)} here, but {Quote(was)} "
                + $"{(line > 0 ? $"on line {Digits(line)}" : "before")}. Give each node one class, or use "
                + $"{Option.CountsPath} for nodes that have several."
        );

    private int FindHashed(ReadOnlySpan<char> id, long key) =>
        hashed.Find(new(id, key)) is >= 0 and int node ? node
        : KeyedText.IsHash(key) && Spelling.Canonical(id) is var canonical && canonical != id ? hashed.Find(canonical)
        : -1;

    private int Append(ReadOnlySpan<char> text, long key)
    {
        KeyedText id =
            KeyedText.IsHash(key) && Spelling.Canonical(text) is var canonical && canonical != text
                ? canonical
                : new KeyedText(text, key);
        long value = KeyedText.Plain(id.Key);
        if (value >= direct.Length && value < Math.Min(1 << 30, ((long)PlacesForEach * Count) + SparePlaces))
        {
            Widen((int)BitOperations.RoundUpToPowerOf2((uint)value + 1));
        }

        Ids.Add(id);
        HasTags |= TableFile.IsTag(id.Text);
        if ((ulong)value < (ulong)direct.Length)
        {
            direct[value] = Count;
        }
        else
        {
            hashed.Add(id.Key, Count - 1);
        }

        return Count - 1;
    }

    /// <summary>The longer array also takes the numbers that were hashed for lying beyond the shorter one.</summary>
    private void Widen(int length)
    {
        direct = LargeArrays.Filled<int>(length);
        ReadOnlySpan<long> codes = Ids.Codes;
        for (int node = 0; node < codes.Length; node++)
        {
            if (KeyedText.Plain(codes[node]) is >= 0 and long value && value < length)
            {
                direct[value] = node + 1;
            }
        }
    }

    private void Touch(TableCursor rows, int column)
    {
        Span<long> keys = stackalloc long[Batch];
        var (sum, others) = (touched, 0);
        foreach (long key in keys[..rows.KeysAhead(column, keys)])
        {
            if (KeyedText.Plain(key) is var value && (ulong)value < (ulong)direct.Length)
            {
                sum += direct[value];
            }
            else
            {
                keys[others++] = key;
            }
        }

        touched = sum + (others > 0 ? hashed.Touch(keys[..others]) : 0);
    }
}
