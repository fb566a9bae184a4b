using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>Zeroed native memory that starts on a cache line, so that no vector load straddles two.</summary>
internal sealed unsafe class AlignedBuffer<T> : SafeHandle
    where T : unmanaged
{
    public AlignedBuffer(long length)
        : base(0, ownsHandle: true)
    {
        Length = length;
        Start = (T*)AlignedMemory.Allocate(checked((nuint)(length * sizeof(T))), out nint block);
        SetHandle(block);
    }

    public long Length { get; }

    public T* Start { get; }

    public Span<T> Span => new(Start, checked((int)Length));

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        NativeMemory.Free((void*)handle);
        return true;
    }
}

internal static unsafe class AlignedMemory
{
    private const int CacheLine = 64,
        Page = 4096,
        HugePage = LargeArrays.HugePage;
    private static int allocations;

    public static void* Allocate(nuint bytes, out nint block)
    {
        // Arrays that are swept together start at different offsets in a page, or they would fight for cache sets.
        nuint stagger = (nuint)(Interlocked.Increment(ref allocations) * 5 & 63) * CacheLine;
        bool huge = bytes >= HugePage / 2 && OperatingSystem.IsLinux();
        nuint alignment = (nuint)(huge ? HugePage : Page),
            size = (bytes + stagger + alignment) & ~(alignment - 1);
        block = (nint)NativeMemory.AllocZeroed(size + alignment);
        nuint start = ((nuint)block + alignment - 1) & ~(alignment - 1);
        if (huge)
        {
            // Only a hint: scattered reads of large arrays otherwise wait on page tables.
            LargeArrays.PreferHugePages(start, size);
        }

        return (void*)(start + stagger);
    }
}
