namespace Cmfpt;

/// <summary>Passes bytes to or from a stream that it does not own, counts them and shows them to a hash.</summary>
internal sealed class HashingStream(Stream inner, Action<ReadOnlySpan<byte>> hash) : Stream
{
    private long length;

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
        hash(bytes);
        length += bytes.Length;
        return bytes.Length;
    }
}
