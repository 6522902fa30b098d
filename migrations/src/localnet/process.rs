use std::{
    env,
    ffi::OsStr,
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    os::unix::process::CommandExt,
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
};

use anyhow::{Context, Result, bail, ensure};

/// Runs its arguments, and kills their process group when its input closes.
const LEASH: &str = r#"exec 3<&0; (read -r _ <&3; kill -s KILL 0) & exec "$@" </dev/null 3<&-"#;
const LOG_LINES_SHOWN: usize = 15;
/// A log can grow to gigabytes.
const LOG_BYTES_READ: u64 = 3_000;

/// A server that ends when this value is dropped, or when this process ends in any way, even by SIGKILL.
pub struct Process {
    name: &'static str,
    child: Child,
    log: PathBuf,
}

impl Process {
    pub fn start<A: AsRef<OsStr>>(
        name: &'static str,
        binary: &Path,
        arguments: &[A],
        log: &Path,
    ) -> Result<Self> {
        ensure!(binary.is_file(), "the {name} is not at {}", binary.display());
        let output = File::create(log).with_context(|| format!("cannot write {}", log.display()))?;
        let child = Command::new("sh")
            .args(["-c", LEASH, name])
            .arg(binary)
            .args(arguments)
            // Agave's default level writes many lines a slot.
            .env("RUST_LOG", env::var_os("RUST_LOG").unwrap_or_else(|| "warn".into()))
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(output.try_clone()?)
            .stderr(output)
            .spawn()
            .with_context(|| format!("cannot start the {name}"))?;
        Ok(Self { name, child, log: log.to_owned() })
    }

    /// Fails, with the end of the log, if the server has exited.
    pub fn check_running(&mut self) -> Result<()> {
        let Some(status) = self.child.try_wait()? else { return Ok(()) };
        let log = String::from_utf8_lossy(&end_of(&self.log).unwrap_or_default()).into_owned();
        let lines: Vec<&str> = log.lines().collect();
        let tail = lines[lines.len().saturating_sub(LOG_LINES_SHOWN)..].join("\n");
        bail!("the {} stopped ({status}). The end of {}:\n{tail}", self.name, self.log.display())
    }

    pub fn stop(&mut self) {
        drop(self.child.stdin.take());
        let _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}

fn end_of(log: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(log)?, Vec::new());
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(LOG_BYTES_READ)))?;
    file.take(LOG_BYTES_READ).read_to_end(&mut bytes)?;
    Ok(bytes)
}
