//! The lock for writing to a database, and the logs that SQLite keeps beside one.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use super::database::{beside, logs};
use crate::shared::cleanup::{Undo, uninterrupted};
use crate::shared::stamp::Stamp;

/// How long another program may take to let go of a lock.
const PATIENCE: Duration = Duration::from_millis(500);
/// How many of SQLite's steps pass before it notices that the process is ending.
const STEPS_BETWEEN_LOOKS: i32 = 10_000;

/// It is rolled back when it is dropped or the process is interrupted, so that no journal stays behind.
pub(super) struct Transaction {
    connection: Arc<Mutex<Option<Connection>>>,
    _rollback: Undo,
}

impl Transaction {
    pub fn begin(path: &Path) -> io::Result<Self> {
        let (connection, _rollback) = Undo::after(|| {
            let (mut database, is_given_up) =
                (locked(path, false).map_err(failure)?, Arc::<AtomicBool>::default());
            let flag = is_given_up.clone();
            database
                .progress_handler(STEPS_BETWEEN_LOOKS, Some(move || flag.load(Ordering::Relaxed)))
                .map_err(failure)?;
            let connection = Arc::new(Mutex::new(Some(database)));
            Ok((connection.clone(), move || {
                is_given_up.store(true, Ordering::Relaxed);
                *connection.lock().unwrap_or_else(PoisonError::into_inner) = None;
            }))
        })?;
        Ok(Self { connection, _rollback })
    }

    pub fn run<T>(
        &self,
        work: impl FnOnce(&mut Connection) -> rusqlite::Result<T>,
    ) -> io::Result<T> {
        let mut connection = self.connection.lock().unwrap_or_else(PoisonError::into_inner);
        work(connection.as_mut().ok_or(io::ErrorKind::Interrupted)?).map_err(failure)
    }

    pub fn commit(self) -> io::Result<()> {
        uninterrupted(|| self.run(|database| database.execute_batch("COMMIT")))
    }
}

pub(super) fn failure(error: rusqlite::Error) -> io::Error {
    io::Error::other(match is_busy(&error) {
        true => {
            "another program is writing to the GeoPackage, or has it locked; close it there first"
                .to_owned()
        }
        false => format!("cannot write the GeoPackage: {error}"),
    })
}

fn is_busy(error: &rusqlite::Error) -> bool {
    matches!(error.sqlite_error_code(), Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked))
}

/// A connection that holds the lock for writing.
fn locked(path: &Path, leaves_log: bool) -> rusqlite::Result<Connection> {
    let database = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    database.busy_timeout(PATIENCE)?;
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, leaves_log)?;
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_TRIGGER, false)?;
    database
        .execute_batch("PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE")?;
    Ok(database)
}

/// It changes no file. A file that is read-only, or is no database, counts as having no writer.
pub(super) fn ensure_no_writer(path: &Path) -> io::Result<()> {
    uninterrupted(|| match locked(path, logs(path)[0].exists()) {
        Err(error) if is_busy(&error) => Err(failure(error)),
        _ => Ok(()),
    })
}

/// SQLite would apply an older database's log to a new one at `path`. Returns the leftovers that hold no data, and can go.
pub(super) fn ensure_vacant(path: &Path) -> io::Result<Vec<PathBuf>> {
    let has_database = path.is_file();
    for log in logs(path).into_iter().filter(|log| log.exists()) {
        let name = log.file_name().unwrap_or_default().display();
        if has_database {
            return Err(io::Error::other(format!(
                "{name} shows that another program has the output open, or ended without closing it; close it there, or name another file with -o"
            )));
        }
        // A log with data is never deleted: its database may only have been renamed, and the log may hold its last changes.
        if Stamp::at(&log).length > 0 {
            return Err(io::Error::other(format!(
                "{name} is left from an earlier database of this name, and would corrupt the new one; move or delete it, or name another file with -o"
            )));
        }
    }
    if has_database {
        ensure_no_writer(path)?;
    }
    let leftovers = logs(path).into_iter().chain([beside(path, "-shm")]);
    Ok(leftovers.filter(|path| path.is_file()).collect())
}
