//! Small servers on loopback, and a client for them.

use std::time::Duration;

use axum::Router;
use rehome_fediverse::{Address, Client, Error, Found, discover};

pub fn client() -> Client {
    Client::new(Duration::from_secs(30)).unwrap()
}

pub async fn find(address: &str) -> Result<Found, Error> {
    discover(&client(), &Address::parse(address)?).await
}

/// Serves routes that are made from the server's own address, and returns that address.
pub async fn serve(routes: impl FnOnce(&str) -> Router) -> String {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, routes(&url)).into_future());
    url
}
