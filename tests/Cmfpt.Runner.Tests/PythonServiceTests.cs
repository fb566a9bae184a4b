using System.IO.Pipes;
using System.Text;

namespace Cmfpt.Runner.Tests;

/// <summary>The package's own tests make the calls. These are of what takes too long there.</summary>
public class PythonServiceTests
{
    [Fact]
    public void An_idle_process_ends_though_python_goes_on()
    {
        using var python = new AnonymousPipeServerStream(PipeDirection.Out);
        using var interruption = new Interruption();
        var input = new AnonymousPipeClientStream(PipeDirection.In, python.ClientSafePipeHandle);

        Assert.Equal(0, new PythonService(input, TextWriter.Null, interruption) { Patience = TimeSpan.Zero }.Serve());
    }

    [Fact]
    public void A_request_that_is_cut_short_names_no_folder()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        byte[] request = Encoding.UTF8.GetBytes($"open\0{folder.FullName}");
        using var input = new MemoryStream([.. BitConverter.GetBytes(request.Length + 9), .. request]);
        using var interruption = new Interruption();

        Assert.Equal(ExitCode.Interrupted, new PythonService(input, TextWriter.Null, interruption).Serve());
        Assert.True(Directory.Exists(folder.FullName));
        folder.Delete();
    }
}
