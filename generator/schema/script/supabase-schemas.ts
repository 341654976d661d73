/** Stubs of what a Supabase project has before its first migration. Only names and types matter here. */
export const platformSchemas: Readonly<Record<string, string>> = {
  extensions: `
    create extension pgcrypto schema extensions;
    create extension "uuid-ossp" schema extensions`,
  auth: `
    create table auth.users (
      id uuid primary key, instance_id uuid, aud varchar(255), role varchar(255), email varchar(255),
      phone text unique, encrypted_password varchar(255), raw_app_meta_data jsonb, raw_user_meta_data jsonb,
      is_super_admin boolean, is_sso_user boolean not null default false, is_anonymous boolean not null default false,
      created_at timestamptz, updated_at timestamptz, deleted_at timestamptz, invited_at timestamptz,
      confirmed_at timestamptz, email_confirmed_at timestamptz, phone_confirmed_at timestamptz,
      last_sign_in_at timestamptz, banned_until timestamptz,
      confirmation_token varchar(255), confirmation_sent_at timestamptz,
      recovery_token varchar(255), recovery_sent_at timestamptz,
      email_change varchar(255), email_change_token_new varchar(255), email_change_token_current varchar(255),
      email_change_sent_at timestamptz, email_change_confirm_status smallint,
      phone_change text, phone_change_token varchar(255), phone_change_sent_at timestamptz,
      reauthentication_token varchar(255), reauthentication_sent_at timestamptz);
    create table auth.identities (
      id uuid primary key default gen_random_uuid(), user_id uuid not null references auth.users,
      provider text not null, provider_id text not null, identity_data jsonb not null, email text,
      created_at timestamptz, updated_at timestamptz, last_sign_in_at timestamptz);
    create table auth.sessions (
      id uuid primary key, user_id uuid not null references auth.users, user_agent text, ip inet,
      created_at timestamptz, updated_at timestamptz, not_after timestamptz);
    create function auth.jwt() returns jsonb language sql stable
      return nullif(current_setting('request.jwt.claims', true), '')::jsonb;
    create function auth.uid() returns uuid language sql stable return (auth.jwt() ->> 'sub')::uuid;
    create function auth.role() returns text language sql stable return auth.jwt() ->> 'role';
    create function auth.email() returns text language sql stable return auth.jwt() ->> 'email'`,
  storage: `
    create table storage.buckets (
      id text primary key, name text not null, owner uuid, owner_id text, public boolean default false,
      avif_autodetection boolean default false, file_size_limit bigint, allowed_mime_types text[],
      created_at timestamptz default now(), updated_at timestamptz default now());
    create table storage.objects (
      id uuid primary key default gen_random_uuid(), bucket_id text references storage.buckets, name text,
      owner uuid, owner_id text, version text, metadata jsonb, user_metadata jsonb, path_tokens text[],
      created_at timestamptz default now(), updated_at timestamptz default now(), last_accessed_at timestamptz);
    create function storage.foldername(name text) returns text[] language sql
      return trim_array(string_to_array(name, '/'), 1);
    create function storage.filename(name text) returns text language sql return split_part(name, '/', -1);
    create function storage.extension(name text) returns text language sql return split_part(name, '.', -1);
    create function storage.update_updated_at_column() returns trigger language plpgsql as 'begin return new; end'`,
  realtime: `
    create table realtime.messages (
      id uuid not null default gen_random_uuid(), topic text not null, extension text not null, event text,
      payload jsonb, private boolean default false,
      inserted_at timestamp not null default now(), updated_at timestamp not null default now());
    create function realtime.topic() returns text language sql stable return current_setting('realtime.topic', true)`,
  vault: `
    create table vault.secrets (
      id uuid primary key default gen_random_uuid(), name text, description text not null default '',
      secret text not null, key_id uuid, nonce bytea,
      created_at timestamptz not null default now(), updated_at timestamptz not null default now());
    create view vault.decrypted_secrets as select *, nullif(secret, '') as decrypted_secret from vault.secrets`,
  supabase_functions: `
    create function supabase_functions.http_request() returns trigger language plpgsql as 'begin return new; end'`,
};
