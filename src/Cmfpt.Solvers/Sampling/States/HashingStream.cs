using System.IO.Hashing;

namespace Cmfpt.Solvers;

/// <summary>Passes bytes to or from a stream that it does not own, and keeps their number and XXH64.</summary>
internal sealed class HashingStream(Stream inner) : Stream
{
    private readonly XxHash64 hash = new();
    private long length;

    public ulong Hash => hash.GetCurrentHashAsUInt64();

    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => false;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => length;

    public override long Position
    {
        get => length;
        set => throw new NotSupportedException();
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        inner.Write(buffer);
        Pass(buffer);
    }

    public override int Read(Span<byte> buffer) => Pass(buffer[..inner.Read(buffer)]);

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private int Pass(ReadOnlySpan<byte> bytes)
    {
        hash.Append(bytes);
        length += bytes.Length;
        return bytes.Length;
    }
}
