using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cmfpt.Formats;

/// <summary>
/// A hash table from ids to their nodes, with the keys in its slots. On a large graph a look-up then waits for memory
/// once, where a dictionary of strings waits three times. Only a key that is a hash is checked against the text.
/// </summary>
internal sealed class IdTable(IdList ids)
{
    private static readonly ulong Seed = (ulong)Random.Shared.NextInt64();
    private Slot[] slots = new Slot[16];
    private int count;

    /// <summary>The node with this id, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(KeyedText id)
    {
        for (int at = Home(id.Key); slots[at].NodePlusOne > 0; at = (at + 1) & (slots.Length - 1))
        {
            int node = slots[at].NodePlusOne - 1;
            if (slots[at].Key == id.Key && (!KeyedText.IsHash(id.Key) || ids.LongId(node).SequenceEqual(id.Text)))
            {
                return node;
            }
        }

        return -1;
    }

    /// <summary>Adds an id that is not there.</summary>
    public void Add(long key, int node)
    {
        if (3L * ++count > 2L * slots.Length)
        {
            Slot[] old = slots;
            slots = LargeArrays.Filled<Slot>(2 * old.Length);
            foreach (Slot slot in old)
            {
                if (slot.NodePlusOne > 0)
                {
                    Put(slot);
                }
            }
        }

        Put(new(key, node + 1));
    }

    /// <summary>Reads what finding these keys will read, in loops whose waits for memory overlap.</summary>
    /// <returns>A number of no meaning, which the caller keeps so that the reads are not optimised away.</returns>
    public int Touch(ReadOnlySpan<long> keys)
    {
        Span<int> nodes = stackalloc int[keys.Length];
        int sum = 0,
            found = 0;
        for (int index = 0; index < keys.Length; index++)
        {
            nodes[index] = Home(keys[index]);
        }

        foreach (int home in nodes)
        {
            sum += slots[home].NodePlusOne + slots[(home + 1) & (slots.Length - 1)].NodePlusOne;
        }

        for (int index = 0; index < keys.Length && KeyedText.IsHash(keys[index]); index++)
        {
            int at = nodes[index];
            while (slots[at].NodePlusOne > 0 && slots[at].Key != keys[index])
            {
                at = (at + 1) & (slots.Length - 1);
            }

            nodes[found] = slots[at].NodePlusOne - 1;
            found += slots[at].NodePlusOne > 0 ? 1 : 0;
        }

        return sum + ids.Touch(nodes[..found]);
    }

    // The top bits, so that the slots keep their order when the table grows.
    private int Home(long key)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong mixed = ((ulong)key ^ Seed) * Golden;
        return (int)(((mixed ^ (mixed >> 32)) * Golden) >> (64 - BitOperations.Log2((uint)slots.Length)));
    }

    private void Put(Slot slot)
    {
        int at = Home(slot.Key);
        while (slots[at].NodePlusOne > 0)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        slots[at] = slot;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private readonly record struct Slot(long Key, int NodePlusOne);
}
