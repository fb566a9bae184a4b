using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Numbers ids in the order they come, making a string only for a new one.</summary>
internal sealed class NodeIndex
{
    // Plain whole numbers below 10^7 index an array, which is several times faster than hashing on a large graph.
    private const int DirectDigits = 7;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> hashed = new Dictionary<string, int>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly ShortIds packed = new();
    private int[] direct = [];

    public List<string> Ids { get; } = [];

    public int Count => Ids.Count;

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

    public static NodeIndex Numbered(int first, int count) =>
        Of(Enumerable.Range(first, count).Select(id => Digits(id)))!;

    /// <summary>The number of the id, or −1.</summary>
    public int Find(ReadOnlySpan<char> id) =>
        Plain(id) is >= 0 and int value ? (value < direct.Length ? direct[value] : 0) - 1
        : ShortIds.TryPack(id, out ShortIds.Key key) ? packed.Find(key)
        : hashed.TryGetValue(id, out int node) ? node
        : Spelling.Canonical(id) is var canonical && !canonical.SequenceEqual(id) ? Find(canonical)
        : -1;

    /// <summary>The number of the id, which is the next one if the id is new.</summary>
    public int Add(ReadOnlySpan<char> id)
    {
        if (Find(id) is >= 0 and int node)
        {
            return node;
        }

        id = Spelling.Canonical(id);
        Ids.Add(id.ToString());
        if (Plain(id) is >= 0 and int value)
        {
            if (value >= direct.Length)
            {
                Array.Resize(ref direct, (2 * value) + 64);
            }

            direct[value] = Count;
        }
        else if (ShortIds.TryPack(id, out ShortIds.Key key))
        {
            packed.Add(key, Count - 1);
        }
        else
        {
            hashed.Dictionary.Add(Ids[^1], Count - 1);
        }

        return Count - 1;
    }

    /// <summary>Numbers many short text ids, in order.</summary>
    public void Add(ReadOnlySpan<ShortIds.Key> keys, Span<int> nodes)
    {
        packed.FindAtOnce(keys, nodes);
        for (int index = 0; index < keys.Length; index++)
        {
            if (nodes[index] < 0 && (nodes[index] = packed.Find(keys[index])) < 0)
            {
                nodes[index] = Add(ShortIds.Unpack(keys[index]));
            }
        }
    }

    /// <summary>Packs an id that is neither a small number nor long.</summary>
    public static bool TryPack(ReadOnlySpan<char> id, out ShortIds.Key key)
    {
        key = default;
        return Plain(id) < 0 && ShortIds.TryPack(id, out key);
    }

    public InvalidInputException TwoClasses(TableCursor at, int node, ReadOnlySpan<char> here, string was, long line) =>
        at.Clash(
            $"node {Quote(Ids[node])} has class {Quote(here)} here, but {Quote(was)} "
                + $"{(line > 0 ? $"on line {Digits(line)}" : "before")}. Give each node one class, or use "
                + $"{Option.CountsPath} for nodes that have several."
        );

    private static int Plain(ReadOnlySpan<char> id)
    {
        if (id.Length is 0 or > DirectDigits || id is ['0', _, ..])
        {
            return -1;
        }

        int value = 0;
        foreach (char c in id)
        {
            if (!char.IsAsciiDigit(c))
            {
                return -1;
            }

            value = (10 * value) + c - '0';
        }

        return value;
    }
}
