# Two controllers on one PostgreSQL database. Put these in a file named .env beside this one:
#   GLACIS_HOST=controller.example.com   how agents and clients reach this machine
#   POSTGRES_PASSWORD=...                such as from `openssl rand -hex 24`

x-controller: &controller
  image: ${GLACIS_IMAGE:-glacis-controller}
  restart: unless-stopped
  environment:
    GLACIS_DATABASE_URL: postgres://glacis@database/glacis
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
  networks: [default, database]
  read_only: true
  ulimits: { core: 0 }
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']

services:
  database:
    image: ${POSTGRES_IMAGE:-postgres:15}
    restart: unless-stopped
    environment:
      POSTGRES_USER: glacis
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    networks: [database]
    volumes: ['database:/var/lib/postgresql/data']
    healthcheck:
      # Over TCP, which is off while the image sets the database up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, glacis]
      interval: 2s
      retries: 60

  one:
    <<: *controller
    build: { context: ../.., target: controller }
    command: [controller, --listen, '7480', --advertise, '${GLACIS_HOST:?set GLACIS_HOST in .env}:7443']
    ports: ['7443:7443', '7480:7480']
    volumes: ['one:/var/lib/glacis-controller']
    depends_on:
      database: { condition: service_healthy }

  two:
    <<: *controller
    command: [controller, --listen, '7480', --advertise, '${GLACIS_HOST}:7444']
    ports: ['7444:7443', '7481:7480']
    volumes: ['two:/var/lib/glacis-controller']
    depends_on:
      # The replica that starts first gets admin.token.
      one: { condition: service_healthy }

networks:
  database: { internal: true }

volumes:
  database:
  one:
  two:
