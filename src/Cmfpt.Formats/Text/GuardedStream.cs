namespace Cmfpt.Formats;

/// <summary>A forward-only stream that can be cancelled, has a size limit, and reports faults as bad input.</summary>
internal sealed class GuardedStream(Stream inner, InputFile file, long limit, Action<long>? atEnd = null) : Stream
{
    private long position;
    private bool ended;

    /// <summary>The length of a file or a buffer. Null for what is unpacked or piped.</summary>
    public long? KnownLength => inner.CanSeek ? inner.Length : null;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => position;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        file.Cancellation.ThrowIfCancellationRequested();
        int count;
        try
        {
            count = inner.Read(buffer);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            string cause = Wording.Cause(error);
            throw file.Error($"it is damaged or cannot be read ({cause}). Fetch or write it again.", cause: error);
        }

        position += count;
        if (position > limit)
        {
            throw Packing.PastLimit(file, limit, "Unpack it first.");
        }

        if (count == 0 && !buffer.IsEmpty && !ended)
        {
            ended = true;
            atEnd?.Invoke(position);
        }

        return count;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
