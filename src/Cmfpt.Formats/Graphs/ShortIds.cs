using System.Runtime.InteropServices;
using System.Text;

namespace Cmfpt.Formats;

/// <summary>
/// A hash table for ids of up to 20 ASCII characters, which it holds in its slots. On a large graph a look-up then
/// waits for memory once, where a dictionary of strings waits three times.
/// </summary>
internal sealed class ShortIds
{
    private Slot[] slots = new Slot[16];
    private int count;

    /// <summary>Packs an id, if it is short and plain enough.</summary>
    public static bool TryPack(ReadOnlySpan<char> id, out Key key)
    {
        key = default;
        return Ascii.FromUtf16(id, MemoryMarshal.AsBytes(new Span<Key>(ref key)), out _)
                == System.Buffers.OperationStatus.Done
            && id is [.., not '\0'];
    }

    /// <summary>The node with this id, or −1.</summary>
    public int Find(Key key) => SlotOf(key).NodePlusOne - 1;

    public static string Unpack(Key key) =>
        Encoding.ASCII.GetString(MemoryMarshal.AsBytes(new ReadOnlySpan<Key>(in key)).TrimEnd((byte)0));

    /// <summary>The node of each id that sits in the first slot tried for it, else −1. These reads overlap.</summary>
    public void FindAtOnce(ReadOnlySpan<Key> keys, Span<int> nodes)
    {
        Span<Slot> first = stackalloc Slot[keys.Length];
        for (int index = 0; index < keys.Length; index++)
        {
            nodes[index] = Home(keys[index]);
        }

        for (int index = 0; index < keys.Length; index++)
        {
            first[index] = slots[nodes[index]];
        }

        for (int index = 0; index < keys.Length; index++)
        {
            nodes[index] = first[index].Key == keys[index] ? first[index].NodePlusOne - 1 : -1;
        }
    }

    public void Add(Key key, int node)
    {
        if (2 * ++count > slots.Length)
        {
            Slot[] old = slots;
            slots = new Slot[2 * old.Length];
            foreach (Slot slot in old.Where(slot => slot.NodePlusOne > 0))
            {
                SlotOf(slot.Key) = slot;
            }
        }

        SlotOf(key) = new(key, node + 1);
    }

    private int Home(Key key) => HashCode.Combine(key.A, key.B, key.C, key.D, key.E) & (slots.Length - 1);

    private ref Slot SlotOf(Key key)
    {
        int at = Home(key);
        while (slots[at].NodePlusOne > 0 && slots[at].Key != key)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return ref slots[at];
    }

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Key(int A, int B, int C, int D, int E);

    private readonly record struct Slot(Key Key, int NodePlusOne);
}
