using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cmfpt.Solvers;

/// <summary>
/// The project's fixed generator: xoshiro256** seeded through SplitMix64 (Blackman and Vigna). Its output is a pure
/// function of (seed, stream, index) on every machine and in every release. One instance serves one thread.
/// </summary>
public sealed class SeededRandom
{
    private const ulong Golden = 0x9E3779B97F4A7C15;
    private State state;

    /// <summary>Starts an independent sequence.</summary>
    /// <param name="seed">The user's seed.</param>
    /// <param name="stream">What the numbers are for. Streams 0 to 15 belong to the passage time analysis.</param>
    /// <param name="index">The number of the sample within its stream.</param>
    public SeededRandom(ulong seed, int stream, long index)
    {
        ulong key = Mix(Mix(Mix(seed + Golden) + (ulong)stream + Golden) + (ulong)index + Golden);
        state = new(Mix(key += Golden), Mix(key += Golden), Mix(key += Golden), Mix(key + Golden));
    }

    /// <summary>A uniform number in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(state.NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>A uniform integer from 0 to <paramref name="count"/> − 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return state.Below(count);
    }

    /// <summary>Puts the items in uniformly random order (Fisher and Yates).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shuffle<T>(Span<T> items)
    {
        // A copy stays in registers.
        State own = state;
        for (int last = items.Length - 1; last > 0; last--)
        {
            int chosen = own.Below(last + 1);
            (items[last], items[chosen]) = (items[chosen], items[last]);
        }

        state = own;
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    private struct State(ulong first, ulong second, ulong third, ulong fourth)
    {
        // The high word of a 64-bit product, whose bias is below 2^-32 of each probability, from two halves.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Below(int count)
        {
            ulong bits = NextBits();
            return (int)((((bits >> 32) * (uint)count) + (((ulong)(uint)bits * (uint)count) >> 32)) >> 32);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong NextBits()
        {
            // Each word is stored once, or a step would wait for memory several times over.
            ulong result = BitOperations.RotateLeft(second * 5, 7) * 9,
                odd = first ^ third,
                even = second ^ fourth;
            third = odd ^ (second << 17);
            fourth = BitOperations.RotateLeft(even, 45);
            second ^= odd;
            first ^= even;
            return result;
        }
    }
}
