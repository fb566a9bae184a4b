using System.Runtime.InteropServices;

namespace Cmfpt.Solvers;

/// <summary>A native solver's memory. The open ones are counted, so that a leak can be seen.</summary>
internal abstract class CountedHandle : SafeHandle
{
    private static int live;

    /// <param name="address">The memory to own, not null.</param>
    protected CountedHandle(nint address)
        : base(0, ownsHandle: true)
    {
        SetHandle(address);
        Interlocked.Increment(ref live);
    }

    /// <summary>How many are open in this process.</summary>
    public static int Live => Volatile.Read(ref live);

    public override bool IsInvalid => handle == 0;

    protected sealed override bool ReleaseHandle()
    {
        Free();
        Interlocked.Decrement(ref live);
        return true;
    }

    protected abstract void Free();

    /// <summary>Keeps the memory from being freed, by the finaliser too, while native code uses it.</summary>
    /// <exception cref="ObjectDisposedException">It has been freed.</exception>
    protected Lease Hold()
    {
        bool isHeld = false;
        DangerousAddRef(ref isHeld);
        return new(this);
    }

    protected readonly ref struct Lease(SafeHandle owner)
    {
        public void Dispose() => owner.DangerousRelease();
    }
}
